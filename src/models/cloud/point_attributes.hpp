#pragma once

#include "formats/cloud_reader.hpp"
#include "models/stream/chunk.hpp"

namespace geodrape::models {

/// Packs a point's attributes for drawing. `sixteenBitColour` says that its colour must be scaled down to 8 bits.
inline PointAttributes attributesOf(const formats::FilePoint& point, bool sixteenBitColour) {
    const auto channel = [&](size_t i) {
        return static_cast<uint8_t>(point.colour[i] >> (sixteenBitColour ? 8U : 0U));
    };
    return {.colour = {channel(0), channel(1), channel(2)},
            .classification = point.classification,
            .intensity = point.intensity,
            .flags = point.withheld ? PointAttributes::withheldFlag : uint8_t{0}};
}

}  // namespace geodrape::models
