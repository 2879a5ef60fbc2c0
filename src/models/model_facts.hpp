#pragma once

#include <array>
#include <string>
#include <vector>

#include "geo/box.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape::models {

/// Statistics of a point cloud or mesh, in the file's own coordinates.
struct ModelFacts {
    ModelKind kind = ModelKind::Cloud;
    std::string format;
    /// The number of points or triangles.
    uint64_t count = 0;
    geo::Box extent;
    /// The extent without outliers, used to frame the camera and to scale the height ramp.
    geo::Box trimmedBounds;
    glm::dvec3 mean{0};
    /// Also false if the file has a colour field but every point is black.
    bool hasColour = false;
    bool hasIntensity = false;
    /// The ends of the intensity ramp, without outliers.
    std::array<uint16_t, 2> intensityRange{0, 0};
    /// Points in each ASPRS lidar class. All zero if the file has no classification.
    std::array<uint64_t, 256> classCounts{};
    uint64_t withheldCount = 0;
    /// True for a COPC file that is not read whole. The count and extent then come from its header and the rest from a
    /// sample, so a rare class may be missing.
    bool estimated = false;
    /// Warnings for the user, each a sentence.
    std::vector<std::string> warnings;
};

}  // namespace geodrape::models
