#pragma once

#include <map>
#include <vector>

#include "formats/las/copc_file.hpp"
#include "models/model_facts.hpp"

namespace geodrape {

/// What the header and the top levels of a COPC file's octree, which are an even sample of it, tell of the whole.
struct CopcSurvey {
    ModelFacts facts;
    bool sixteenBitColour = false;
    /// Holds every point of the file, as far as can be told.
    Box bounds;
    /// The points that were read, by node.
    std::map<uint32_t, std::vector<FilePoint>> topPoints;
};

/// Throws InputError, also for a file with no points.
CopcSurvey surveyCopc(const CopcFile& file);

}  // namespace geodrape
