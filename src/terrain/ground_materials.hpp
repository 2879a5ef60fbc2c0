#pragma once

#include "base/bytes.hpp"

namespace geodrape::terrain {

/// Procedural, tileable textures for terrain near the eye. A texel's four bytes are for rock, grass, soil and snow.
struct GroundMaterials {
    static constexpr int sidePx = 256;
    /// Tone mixes a material's dark and light colours. Slopes are of the height, with 128 for level.
    enum Layer { Height, Tone, SlopeX, SlopeY, Roughness, LayerCount };

    /// The texels of all layers, one layer after the other.
    Bytes texels;

    uint8_t at(Layer layer, int x, int y, int material) const { return texels[indexOf(layer, x, y, material)]; }
    /// Columns and rows wrap.
    static size_t indexOf(Layer layer, int x, int y, int material) {
        return ((size_t{layer} * sidePx + (y & (sidePx - 1))) * sidePx + (x & (sidePx - 1))) * 4 + material;
    }
};

GroundMaterials makeGroundMaterials();

}  // namespace geodrape::terrain
