#pragma once

// The binding points that the shaders declare.
namespace geodrape::bindings {

constexpr unsigned frameBlock = 0;
constexpr unsigned mapsBlock = 1;
constexpr unsigned chunkBlock = 2;
constexpr unsigned groundBlock = 3;

constexpr unsigned lookupTexture = 0;
constexpr unsigned atlasTexture = 1;
constexpr unsigned groundDepthTexture = 2;
constexpr unsigned meshDepthTexture = 3;
constexpr unsigned meshPaintTexture = 4;
constexpr unsigned pointsTexture = 5;
constexpr unsigned paletteTexture = 6;
constexpr unsigned pictureTexture = 7;
constexpr unsigned groundBlocksTexture = 8;
constexpr unsigned groundPaintTexture = 9;

}  // namespace geodrape::bindings
