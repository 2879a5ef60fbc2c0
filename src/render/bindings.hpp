#pragma once

// The binding points that the shaders declare.
namespace geodrape::render::bindings {

constexpr unsigned frameUbo = 0;
constexpr unsigned mapsUbo = 1;
constexpr unsigned chunkUbo = 2;
constexpr unsigned groundUbo = 3;
constexpr unsigned vectorUbo = 4;
constexpr unsigned viewshedUbo = 5;
constexpr unsigned closeUpUbo = 6;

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
constexpr unsigned vectorTexture = 10;
constexpr unsigned buildingDepthTexture = 11;
constexpr unsigned buildingPaintTexture = 12;
/// Each of these two units serves two purposes, in different passes: the first holds vector draw styles or label
/// billboards, and the second GroundPerspective's stretch field or the buildings' base heights.
constexpr unsigned drawStylesTexture = 13;
constexpr unsigned fieldTexture = 14;
constexpr unsigned glyphsTexture = 15;
constexpr unsigned viewshedTexture = 16;
constexpr unsigned materialsTexture = 17;

}  // namespace geodrape::render::bindings
