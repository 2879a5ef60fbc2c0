#pragma once

#include <map>
#include <vector>

#include "formats/las/copc_file.hpp"
#include "models/model_facts.hpp"

namespace geodrape::models {

/// Statistics of a COPC file, estimated from its header and the top levels of its octree, which are a uniform sample.
struct CopcSummary {
    ModelFacts facts;
    bool sixteenBitColour = false;
    /// Contains every point of the file, as far as the header can be trusted.
    geo::Box bounds;
    /// The points that were read, by node index.
    std::map<uint32_t, std::vector<formats::FilePoint>> topPoints;
};

/// Reads only the top of the octree. Throws InputError, also for a file with no points.
CopcSummary summariseCopc(const formats::CopcFile& file);

}  // namespace geodrape::models
