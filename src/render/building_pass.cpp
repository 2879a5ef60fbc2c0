#include "render/building_pass.hpp"

#include <cstddef>
#include <glm/geometric.hpp>
#include <glm/mat4x3.hpp>

#include "render/bindings.hpp"
#include "scene/vector_frame.hpp"
#include "vectors/feature_set.hpp"

namespace geodrape::render {
namespace {

/// The per-draw attributes of shaders/building.vert.
struct BuildingDraw {
    glm::mat4x3 level;
    glm::mat4x3 upward;
    glm::vec4 part;
    glm::uvec2 firsts;
};

/// A bilinear patch: multiplied by (1, x, y, x y), it interpolates the values at the corners of a render tile.
template <class Value>
glm::mat4x3 patchOf(const vectors::Rect& square, Value valueAt) {
    const glm::dvec3 first = valueAt(square.min);
    const glm::dvec3 east = valueAt({square.max.x, square.min.y}) - first;
    const glm::dvec3 south = valueAt({square.min.x, square.max.y}) - first;
    return glm::dmat4x3(first, east, south, valueAt(square.max) - first - east - south);
}

}  // namespace

BuildingPass::BuildingPass() {
    declareAttribute(vertices_, 0, 0, 2, GL_FLOAT, offsetof(vectors::BuildingVertex, at));
    declareAttribute(vertices_, 1, 0, 1, GL_SHORT, offsetof(vectors::BuildingVertex, heightDm));
    declareAttribute(vertices_, 2, 0, 2, GL_UNSIGNED_SHORT, offsetof(vectors::BuildingVertex, building),
                     AttributeAs::Integer);
    declareAttribute(vertices_, 3, 0, 2, GL_UNSIGNED_BYTE, offsetof(vectors::BuildingVertex, facing));
    for (GLuint column = 0; column < 8; ++column)
        declareAttribute(vertices_, 4 + column, 1, 3, GL_FLOAT, column * sizeof(glm::vec3));
    declareAttribute(vertices_, 12, 1, 4, GL_FLOAT, offsetof(BuildingDraw, part));
    declareAttribute(vertices_, 13, 1, 2, GL_UNSIGNED_INT, offsetof(BuildingDraw, firsts), AttributeAs::Integer);
}

int BuildingPass::draw(const scene::Frame& frame) {
    const scene::StandingBuildings& buildings = *frame.buildings;
    std::vector<std::shared_ptr<const vectors::RenderTile>> renderTiles;
    renderTiles.reserve(buildings.renderTiles.size());
    for (const scene::PlacedRenderTile& standing : buildings.renderTiles)
        renderTiles.push_back(standing.placed.renderTile);
    arena_.hold(renderTiles);

    const geo::View view = frame.groundView();
    const auto upOf = [&](const glm::dvec2& mercator) { return geo::upAt(vectors::placeAt(mercator)) * view.axes(); };
    const auto levelOf = [&](const glm::dvec2& mercator) {
        return (geo::toEcef(vectors::placeAt(mercator)) - view.eye()) * view.axes();
    };
    std::vector<BuildingDraw> draws;
    std::vector<glm::vec2> floors;
    DrawList list;
    for (const auto& [placed, ownFloors, firstDrawStyle] : buildings.renderTiles) {
        list.add(placed.renderTile->walls, arena_.offsetsOf(*placed.renderTile).walls, draws.size());
        const vectors::Rect square = vectors::squareOf(placed.renderTile->tile);
        draws.push_back(
            {patchOf(square, levelOf), patchOf(square, upOf), shownPartOf(placed), {floors.size(), firstDrawStyle}});
        floors.insert(floors.end(), ownFloors->begin(), ownFloors->end());
    }
    glNamedBufferData(draws_.name(), static_cast<GLsizeiptr>(std::span(draws).size_bytes()), draws.data(),
                      GL_STREAM_DRAW);
    glVertexArrayVertexBuffer(vertices_.name(), 0, arena_.buffer(), 0, sizeof(vectors::BuildingVertex));
    glVertexArrayVertexBuffer(vertices_.name(), 1, draws_.name(), 0, sizeof(BuildingDraw));
    drawStyles_.bind(bindings::drawStylesTexture, GL_RGBA32F, buildings.drawStyles);
    floors_.bind(bindings::fieldTexture, GL_RG32F, floors);

    if (target_.sizePx != view.sizePx()) {
        target_ = RenderTarget(view.sizePx(), GL_RGBA8, GL_DEPTH_COMPONENT32F);
        filterLinearly(target_.colour);
    }
    target_.beginSurfaces();
    const glm::vec4 nothing(0);
    glClearNamedFramebufferfv(target_.framebuffer.name(), GL_COLOR, 0, &nothing.x);
    program_.use({{"FLAT", frame.appearance.flat}});
    const double azimuth = geo::toRadians(frame.appearance.relief.sunAzimuthDeg);
    if (!frame.appearance.flat)
        glUniform2f(0, static_cast<float>(std::sin(azimuth)), static_cast<float>(std::cos(azimuth)));
    glUniform1f(1, frame.displayScale);
    const ClipDistances clipping(4);
    glBindVertexArray(vertices_.name());
    glEnable(GL_CULL_FACE);
    list.draw(GL_TRIANGLES, commands_);
    glDisable(GL_CULL_FACE);
    glBindTextureUnit(bindings::buildingDepthTexture, target_.depth.name());
    glBindTextureUnit(bindings::buildingPaintTexture, target_.colour.name());
    return 1;
}

float BuildingPass::readDepth(const glm::ivec2& pixel) const {
    float depth = 0;
    if (glm::clamp(pixel, glm::ivec2(0), target_.sizePx - 1) != pixel) return depth;
    glGetTextureSubImage(target_.depth.name(), 0, pixel.x, pixel.y, 0, 1, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
                         sizeof depth, &depth);
    return depth;
}

}  // namespace geodrape::render
