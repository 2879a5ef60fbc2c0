#include "render/drape_pass.hpp"

#include <algorithm>

#include "render/bindings.hpp"
#include "render/frame_uniforms.hpp"
#include "render/ground_pass.hpp"
#include "render/point_pass.hpp"
#include "scene/vector_frame.hpp"

namespace geodrape::render {
namespace {

/// The uniform block in shaders/map_list.glsl.
struct MapUniforms {
    struct alignas(16) Map {
        glm::uvec2 firstCell;
        glm::uvec2 cellSpan;
        int32_t coarsestZoom;
        int32_t finestZoom;
        float opacity;
    };

    int32_t mapCount;
    std::array<Map, scene::maxMapLayers> maps;
};

MapUniforms::Map describe(const scene::FrameMap& map) {
    const glm::dvec2 first = geo::toMercator(map.bounds.northDeg, map.bounds.westDeg);
    const glm::dvec2 span(map.bounds.widthDeg() / 360, geo::toMercator(map.bounds.southDeg, 0).y - first.y);
    const auto toCells = [](const glm::dvec2& share) {
        return glm::uvec2(glm::clamp(share * cellsAcrossMap, 0.0, cellsAcrossMap - 1));
    };
    return {toCells(first), toCells(span), map.table.coarsestFilled(), map.table.finestFilled(), map.opacity};
}

}  // namespace

bool DrapePass::bindMaps(const scene::Frame& frame, const AtlasTexture& atlas) {
    if (frame.maps.size() > lookupMaps_) {
        lookupMaps_ = frame.maps.size();
        lookup_ = makeTexture(GL_TEXTURE_2D_ARRAY);
        glTextureStorage3D(lookup_.name(), 1, GL_R32UI, tiles::windowTiles, tiles::windowTiles,
                           static_cast<GLsizei>(lookupMaps_) * tiles::LookupTable::zoomCount);
    }
    MapUniforms uniforms{};
    for (const scene::FrameMap& map : frame.maps) {
        if (map.table.empty()) continue;
        glTextureSubImage3D(lookup_.name(), 0, 0, 0, uniforms.mapCount * tiles::LookupTable::zoomCount,
                            tiles::windowTiles, tiles::windowTiles, tiles::LookupTable::zoomCount, GL_RED_INTEGER,
                            GL_UNSIGNED_INT, map.table.cells().data());
        uniforms.maps.at(uniforms.mapCount++) = describe(map);
    }
    if (uniforms.mapCount == 0) return false;

    refill(mapUniforms_, std::span(&uniforms, 1));
    glBindBufferBase(GL_UNIFORM_BUFFER, bindings::mapsUbo, mapUniforms_.name());
    glBindTextureUnit(bindings::lookupTexture, lookup_.name());
    glBindTextureUnit(bindings::atlasTexture, atlas.name());
    if (hasAnisotropy_) {
        const GLint maxAnisotropy = std::min(glLimit(GL_MAX_TEXTURE_MAX_ANISOTROPY), 16);
        const bool wanted = frame.detail.filtering == scene::Filtering::Anisotropic;
        glTextureParameterf(atlas.name(), GL_TEXTURE_MAX_ANISOTROPY, static_cast<float>(wanted ? maxAnisotropy : 1));
    }
    return true;
}

void DrapePass::draw(const scene::Frame& frame, const AtlasTexture& atlas, bool onlyEdges) {
    const scene::Appearance& appearance = frame.appearance;
    const scene::Filtering filtering = frame.detail.filtering;
    const bool maps = bindMaps(frame, atlas);
    const bool clouds = frame.has(models::ModelKind::Cloud);
    if (frame.viewshed) viewshed_.bind(frame);
    program_.use({{"FLAT", appearance.flat},
                  {"NEARBY", isAllNearby(frame)},
                  {"EDGES", onlyEdges},
                  {"FORWARD_UNIFORMS", forwardsUniforms_},
                  {"FORWARD_MAPS", forwardsUniforms_ && maps && frame.maps.size() <= 2},
                  {"BARE_GLOBE", GroundPass::isLeftToDrape(frame)},
                  {"GLOBE", appearance.globe},
                  {"SKY", appearance.globe && !appearance.flat && !appearance.background},
                  {"RELIEF", frame.ground.hasRelief},
                  {"GROUND_PAINT", GroundPass::paints(frame)},
                  {"GROUND_HIDES", frame.ground.hidesFiles && !frame.files.empty()},
                  {"MESHES", frame.has(models::ModelKind::Mesh)},
                  {"CLOUDS", clouds},
                  {"POINT_PAINT", PointPass::needsPaint(frame)},
                  {"MAPS", maps},
                  {"VECTORS", frame.drape != nullptr},
                  {"BANDS", frame.drape && frame.drape->perspective->bands.size() > 1},
                  {"BUILDINGS", frame.buildings != nullptr},
                  {"VIEWSHED", frame.viewshed != nullptr},
                  {"ANISOTROPIC", filtering == scene::Filtering::Anisotropic && hasAnisotropy_},
                  {"TRILINEAR", filtering != scene::Filtering::Bilinear},
                  {"TINT_BY_ZOOM", frame.detail.tintByZoom},
                  {"TILE_BORDERS", frame.detail.tileBorders}});
    drawFullScreen(noAttributes_);
}

}  // namespace geodrape::render
