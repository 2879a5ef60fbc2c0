#include "render/vector_pass.hpp"

#include <cstddef>

#include "render/bindings.hpp"
#include "vectors/feature_set.hpp"

namespace geodrape::render {
namespace {

struct RenderTileDraw {
    glm::vec3 renderTile;
    glm::vec4 part;
};

void declareShared(const GlVertexArray& array, size_t styleOffset) {
    declareAttribute(array, 0, 0, 2, GL_FLOAT, 0);
    declareAttribute(array, 1, 0, 4, GL_UNSIGNED_BYTE, styleOffset, AttributeAs::Normalised);
    declareAttribute(array, 2, 0, 2, GL_UNSIGNED_SHORT, styleOffset + offsetof(vectors::VertexStyle, drawStyle),
                     AttributeAs::Integer);
    declareAttribute(array, 6, 1, 3, GL_FLOAT, offsetof(RenderTileDraw, renderTile));
    declareAttribute(array, 7, 1, 4, GL_FLOAT, offsetof(RenderTileDraw, part));
}

/// Grows or shrinks the target only in large steps, since the size needed changes with every camera move.
void ensureSize(RenderTarget& target, const glm::ivec2& size) {
    const glm::ivec2 had = target.sizePx;
    const glm::ivec2 padded = (size + size / 16 + 63) / 64 * 64;
    if (had.x >= size.x && had.y >= size.y && 2.0 * had.x * had.y <= 3.0 * padded.x * padded.y) return;
    target = RenderTarget();
    target = RenderTarget(padded, GL_RGBA8, GL_DEPTH_COMPONENT16);
    filterLinearly(target.colour);
}

}  // namespace

VectorPass::VectorPass()
    : field_(makeTexture2d(
          GL_RGBA32F, glm::ivec2(1, vectors::GroundPerspective::maxBands) * vectors::GroundPerspective::fieldSide)) {
    filterLinearly(field_);
    declareShared(fills_, offsetof(vectors::FillVertex, vertexStyle));
    declareShared(strokes_, offsetof(vectors::StrokeVertex, vertexStyle));
    declareAttribute(strokes_, 3, 0, 4, GL_SHORT, offsetof(vectors::StrokeVertex, arriving), AttributeAs::Normalised);
    declareAttribute(strokes_, 4, 0, 1, GL_FLOAT, offsetof(vectors::StrokeVertex, along));
    declareAttribute(strokes_, 5, 0, 1, GL_UNSIGNED_SHORT, offsetof(vectors::StrokeVertex, ownWidth));
    declareAttribute(strokes_, 8, 0, 2, GL_BYTE, offsetof(vectors::StrokeVertex, side));
}

void VectorPass::prepare(const scene::VectorDrape& drape, float displayScale) {
    const vectors::GroundPerspective& perspective = *drape.perspective;
    ensureSize(buffer_, perspective.sizeTexels);
    values_ = {.mapToAxes = {perspective.toAxes[0], perspective.toAxes[1]},
               .bandStarts = {2, 2},
               .footY = static_cast<float>(perspective.foot.y),
               .displayScale = displayScale};
    for (int i = 0; i < std::ssize(perspective.bands); ++i) {
        const vectors::GroundPerspective::Band& band = perspective.bands[i];
        const glm::dvec2 share = glm::dvec2(band.sizeTexels) / glm::dvec2(buffer_.sizePx);
        const glm::dmat3 toTexture(share.x, 0, 0, 0, share.y, 0, 0,
                                   static_cast<double>(band.firstRow) / buffer_.sizePx.y, 1);
        values_.offsetToTexture.at(i) =
            glm::mat3x4(glm::mat3(toTexture * band.toBand * glm::dmat3(perspective.toAxes)));
        if (i > 0) values_.bandStarts[i - 1] = static_cast<float>(band.nearest);
        constexpr int side = vectors::GroundPerspective::fieldSide;
        glTextureSubImage2D(field_.name(), 0, 0, i * side, side, side, GL_RGBA, GL_FLOAT, band.stretchField.data());
    }
    glBindTextureUnit(bindings::fieldTexture, field_.name());

    std::vector<std::shared_ptr<const vectors::RenderTile>> renderTiles;
    for (const scene::DrapedLayer& layer : drape.layers) {
        for (const vectors::PlacedRenderTile& placed : layer.renderTiles) renderTiles.push_back(placed.renderTile);
    }
    arena_.hold(renderTiles);
    glVertexArrayVertexBuffer(fills_.name(), 0, arena_.buffer(), 0, sizeof(vectors::FillVertex));
    glVertexArrayVertexBuffer(strokes_.name(), 0, arena_.buffer(), 0, sizeof(vectors::StrokeVertex));
}

void VectorPass::begin(const RenderTarget& target, const glm::ivec2& sizeTexels, bool clearsColour) const {
    target.bind();
    glViewport(0, 0, sizeTexels.x, sizeTexels.y);
    const glm::vec4 nothing(0);
    if (clearsColour) glClearNamedFramebufferfv(target.framebuffer.name(), GL_COLOR, 0, &nothing.x);
    glClearNamedFramebufferfv(target.framebuffer.name(), GL_DEPTH, 0, &nothing.x);
}

int VectorPass::drawLayer(const scene::DrapedLayer& layer, const vectors::GroundPerspective& perspective) {
    drawStyles_.bind(bindings::drawStylesTexture, GL_RGBA32F, layer.drawStyles);
    int calls = 0;
    for (const vectors::GroundPerspective::Band& band : perspective.bands) {
        values_.axesToBand = glm::mat3x4(glm::mat3(band.toBand));
        values_.bandTexels = band.sizeTexels;
        values_.band = static_cast<float>(&band - perspective.bands.data());
        glNamedBufferData(uniforms_.name(), sizeof values_, &values_, GL_STREAM_DRAW);
        glBindBufferBase(GL_UNIFORM_BUFFER, bindings::vectorUbo, uniforms_.name());
        glViewport(0, band.firstRow, band.sizeTexels.x, band.sizeTexels.y);
        calls += drawBand(layer, perspective, band);
    }
    return calls;
}

int VectorPass::drawBand(const scene::DrapedLayer& layer, const vectors::GroundPerspective& perspective,
                         const vectors::GroundPerspective::Band& band) {
    std::vector<RenderTileDraw> draws;
    DrawList fills;
    DrawList fringes;
    DrawList strokes;
    DrawList translucentStrokes;
    for (const vectors::PlacedRenderTile& placed : layer.renderTiles) {
        const double ahead =
            (perspective.toAxes * (placed.shown.centre() + glm::dvec2(placed.wrap, 0) - perspective.foot)).y;
        const double reach = placed.shown.longerSide();
        if (ahead + reach < band.nearest || ahead - reach > band.farthest) continue;
        const vectors::RenderTile& renderTile = *placed.renderTile;
        const VertexArena::Offsets& at = arena_.offsetsOf(renderTile);
        if (layer.showsAreas) {
            fills.add(renderTile.fills, at.fills, draws.size(),
                      placed.showsBackdrop ? 0 : vectors::RenderTile::backdropVertices);
            fringes.add(renderTile.fringes, at.fringes, draws.size());
        }
        if (layer.showsLines) {
            strokes.add(renderTile.strokes, at.strokes, draws.size());
            translucentStrokes.add(renderTile.translucentStrokes, at.translucentStrokes, draws.size());
        }
        const vectors::Rect square = vectors::squareOf(renderTile.tile);
        const glm::dvec2 corner = perspective.toAxes * (square.min + glm::dvec2(placed.wrap, 0) - perspective.foot);
        draws.push_back({{corner, square.size().x}, shownPartOf(placed)});
    }
    if (draws.empty()) return 0;
    glNamedBufferData(draws_.name(), static_cast<GLsizeiptr>(std::span(draws).size_bytes()), draws.data(),
                      GL_STREAM_DRAW);

    const ClipDistances clipping(5);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    int calls = 0;
    const auto draw = [&](const DrawList& list, const GlVertexArray& array, GLenum mode) {
        glVertexArrayVertexBuffer(array.name(), 1, draws_.name(), 0, sizeof(RenderTileDraw));
        glBindVertexArray(array.name());
        list.draw(mode, commands_);
        ++calls;
    };
    if (!fills.empty()) {
        fillProgram_.use();
        draw(fills, fills_, GL_TRIANGLES);
    }
    if (!fringes.empty()) {
        strokeProgram_.use({{"FRINGES", true}});
        draw(fringes, strokes_, GL_TRIANGLE_STRIP);
    }
    if (!strokes.empty()) {
        // Opaque strokes may overdraw each other, so they need not write depth.
        glDepthMask(GL_FALSE);
        strokeProgram_.use();
        draw(strokes, strokes_, GL_TRIANGLE_STRIP);
        glDepthMask(GL_TRUE);
    }
    for (const bool bodies : {true, false}) {
        if (translucentStrokes.empty()) break;
        strokeProgram_.use({{"BODIES", bodies}, {"EDGES", !bodies}});
        draw(translucentStrokes, strokes_, GL_TRIANGLE_STRIP);
    }
    return calls;
}

int VectorPass::draw(const scene::VectorDrape& drape, float displayScale) {
    prepare(drape, displayScale);
    const glm::ivec2 size = drape.perspective->sizeTexels;
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    int calls = 0;
    bool usesScratch = false;
    for (const scene::DrapedLayer& layer : drape.layers) {
        const bool isTranslucent = layer.opacity < 1;
        if (isTranslucent) {
            usesScratch = true;
            ensureSize(scratch_, size);
            begin(scratch_, size, true);
            calls += drawLayer(layer, *drape.perspective);
        }
        begin(buffer_, size, &layer == drape.layers.data());
        if (isTranslucent) {
            glBindTextureUnit(bindings::vectorTexture, scratch_.colour.name());
            layerProgram_.use();
            glUniform1f(0, layer.opacity);
            drawFullScreen(noAttributes_);
        }
        calls += isTranslucent ? 1 : drawLayer(layer, *drape.perspective);
    }
    glDisable(GL_BLEND);
    if (!usesScratch) scratch_ = RenderTarget();
    glBindTextureUnit(bindings::vectorTexture, buffer_.colour.name());
    return calls;
}

}  // namespace geodrape::render
