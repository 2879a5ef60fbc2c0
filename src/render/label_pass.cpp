#include "render/label_pass.hpp"

#include "render/bindings.hpp"
#include "scene/vector_frame.hpp"

namespace geodrape::render {
namespace {

constexpr int firstGlyphAtlasSide = 1024;
constexpr int maxGlyphAtlasSide = 4096;

/// A billboard as shaders/label.vert reads it.
struct Quad {
    glm::vec4 anchorAndLeeway;
    /// The image's top left corner, and one em along the baseline.
    glm::vec4 pen;
    glm::vec4 inAtlas;
    /// Red, green and blue as one whole number, which a float holds exactly.
    float colour;
    float alpha;
    float growPx;
    float unused = 0;
};

}  // namespace

void LabelPass::startAtlas(int side) {
    side_ = side;
    atlas_ = makeTexture2d(GL_R8, {side, side});
    filterLinearly(atlas_);
    glClearTexImage(atlas_.name(), 0, GL_RED, GL_UNSIGNED_BYTE, nullptr);
    corners_.clear();
    next_ = {0, 0};
    rowHeight_ = 0;
}

std::optional<glm::ivec2> LabelPass::cornerOf(const vectors::GlyphImage& image) {
    if (const auto found = corners_.find(&image); found != corners_.end()) return found->second;
    if (next_.x + image.size.x > side_) next_ = {0, next_.y + std::exchange(rowHeight_, 0)};
    if (next_.x + image.size.x > side_ || next_.y + image.size.y > side_) return std::nullopt;
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTextureSubImage2D(atlas_.name(), 0, next_.x, next_.y, image.size.x, image.size.y, GL_RED, GL_UNSIGNED_BYTE,
                        image.distances.data());
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    rowHeight_ = std::max(rowHeight_, image.size.y + 1);
    return corners_[&image] = std::exchange(next_, next_ + glm::ivec2(image.size.x + 1, 0));
}

int LabelPass::draw(const scene::Frame& frame) {
    const scene::ShownLabels& labels = *frame.labels;
    if (std::exchange(typesetter_, labels.typesetter) != labels.typesetter) startAtlas(firstGlyphAtlasSide);
    // A full atlas is refilled with only this frame's glyphs, and doubled in size if they still do not fit.
    const auto fitsInAtlas = [&](const vectors::Billboard& billboard) {
        return cornerOf(*billboard.image).has_value();
    };
    for (int side = side_; !std::ranges::all_of(labels.billboards, fitsInAtlas) && side <= maxGlyphAtlasSide;
         side *= 2) {
        startAtlas(side);
    }

    std::vector<Quad> quads;
    for (const vectors::Billboard& one : labels.billboards) {
        const std::optional<glm::ivec2> corner = cornerOf(*one.image);
        if (!corner) continue;
        const glm::vec2 em = one.image->cornerEm;
        const glm::vec2 penPx = one.penPx + one.emPx * em.x + glm::vec2(-one.emPx.y, one.emPx.x) * em.y;
        quads.push_back({{one.anchor, one.depthToleranceM},
                         {penPx, one.emPx},
                         {*corner, one.image->size},
                         static_cast<float>(one.colour[0] | one.colour[1] << 8U | one.colour[2] << 16U),
                         static_cast<float>(one.colour[3]) / 255,
                         one.growPx});
    }
    quads_.bind(bindings::drawStylesTexture, GL_RGBA32F, quads);
    glBindTextureUnit(bindings::glyphsTexture, atlas_.name());
    program_.use({{"GLOBE", frame.appearance.globe},
                  {"MESHES", frame.has(models::ModelKind::Mesh)},
                  {"CLOUDS", frame.has(models::ModelKind::Cloud)},
                  {"BUILDINGS", frame.buildings != nullptr}});
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glBindVertexArray(noAttributes_.name());
    glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(6 * quads.size()));
    glDisable(GL_BLEND);
    return 1;
}

}  // namespace geodrape::render
