#pragma once

#include <array>
#include <string>
#include <vector>

#include "geo/box.hpp"
#include "models/stream/chunk_tree.hpp"

namespace geodrape {

/// What was measured over a cloud or mesh, in its own coordinates.
struct ModelFacts {
    ModelKind kind = ModelKind::Cloud;
    std::string format;
    /// Points or triangles.
    uint64_t count = 0;
    Box extent;
    /// The extent without stray points: for framing and for the height ramp.
    Box core;
    glm::dvec3 mean{0};
    /// False too where the file has a colour field and every point is black.
    bool hasColour = false;
    bool hasIntensity = false;
    /// The ends of the intensity ramp, without stray values.
    std::array<uint16_t, 2> intensityRange{0, 0};
    /// All zero where the file has no classes.
    std::array<uint64_t, 256> classCounts{};
    uint64_t withheldCount = 0;
    /// For a cloud that is never read whole (COPC): the count and the extent are its header's, and the rest comes from
    /// an even sample, so a rare class may be missing.
    bool estimated = false;
    /// Sentences.
    std::vector<std::string> warnings;
};

}  // namespace geodrape
