#include "vectors/labels/label_layout.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace geodrape::vectors {
namespace {

constexpr int collisionCellPx = 48;
/// Cosines: between two letters that follow each other, and between any letter and the whole text.
constexpr double minNeighbourCosine = 0.88;
constexpr double minOverallCosine = 0.75;
/// A letter of an upright name may lean back this far, as the sine of the angle.
constexpr double maxLean = 0.2;

}  // namespace

LabelLayout layOutUpright(const ShapedText& text, float emPx, std::optional<float> belowPx) {
    const glm::vec2 halfPx = text.sizeEm * emPx / 2.0F;
    const glm::vec2 middlePx(0, belowPx ? *belowPx + halfPx.y : 0);
    LabelLayout layout{{}, {{middlePx - halfPx, middlePx + halfPx}}};
    for (const ShapedGlyph& glyph : text.glyphs) layout.glyphs.push_back({glyph.image, middlePx + glyph.penEm * emPx});
    return layout;
}

std::optional<LabelLayout> layOutAlong(const ShapedText& text, float emPx, std::span<const glm::dvec2> linePx,
                                       size_t anchorIndex) {
    std::vector<double> along{0};
    for (size_t i = 1; i < linePx.size(); ++i) along.push_back(along.back() + glm::distance(linePx[i - 1], linePx[i]));
    const double halfPx = text.sizeEm.x * emPx / 2;
    const double middle = along[anchorIndex];
    if (linePx.size() < 2 || middle < halfPx || along.back() - middle < halfPx) return std::nullopt;
    const auto pointAt = [&](double offsetPx) {
        const size_t to = std::lower_bound(along.begin() + 1, along.end() - 1, middle + offsetPx) - along.begin();
        const double share = (middle + offsetPx - along[to - 1]) / std::max(along[to] - along[to - 1], 1e-9);
        return glm::mix(linePx[to - 1], linePx[to], std::clamp(share, 0.0, 1.0));
    };

    const glm::dvec2 chord = pointAt(halfPx) - pointAt(-halfPx);
    if (glm::length(chord) < halfPx) return std::nullopt;
    // Text that is all but vertical reads upwards.
    const double way = chord.x - 0.03 * chord.y >= 0 ? 1 : -1;
    const glm::dvec2 overall = glm::normalize(chord) * way;

    LabelLayout layout;
    std::optional<glm::dvec2> last;
    for (const ShapedGlyph& glyph : text.glyphs) {
        const double centrePx = (glyph.penEm.x + glyph.advanceEm / 2) * emPx;
        // A chord over some letters rounds the line's corners, and the letters keep their spacing on it.
        const glm::dvec2 behind = pointAt(way * (centrePx - emPx));
        const glm::dvec2 ahead = pointAt(way * (centrePx + emPx));
        const glm::dvec2 direction = (ahead - behind) / std::max(glm::distance(ahead, behind), 1e-9);
        if (glm::dot(direction, overall) < minOverallCosine || direction.x < -maxLean ||
            glm::dot(direction, last.value_or(direction)) < minNeighbourCosine) {
            return std::nullopt;
        }
        last = direction;
        const double at = middle + way * centrePx;
        // A jog in the line would crowd the letters.
        if (glm::distance(ahead, behind) < 0.96 * (std::min(at + emPx, along.back()) - std::max(at - emPx, 0.0)))
            return std::nullopt;
        const glm::dvec2 centre = pointAt(way * centrePx);
        const glm::dvec2 down(-direction.y, direction.x);
        const glm::dvec2 pen =
            centre + (down * double{glyph.penEm.y} - direction * (glyph.advanceEm / 2.0)) * double{emPx};
        layout.glyphs.push_back({glyph.image, pen, direction});
        layout.boxes.push_back(Rect{centre, centre}.grown(0.5 * emPx));
    }
    return layout;
}

CollisionGrid::CollisionGrid(const glm::ivec2& sizePx)
    : size_(sizePx / collisionCellPx + 1), cells_(static_cast<size_t>(size_.x) * size_.y) {}

template <class Visit>
void CollisionGrid::forEachCell(const Rect& box, Visit visit) const {
    const auto cellOf = [this](const glm::dvec2& px) {
        return glm::ivec2(glm::clamp(px / double{collisionCellPx}, glm::dvec2(0), glm::dvec2(size_ - 1)));
    };
    const glm::ivec2 first = cellOf(box.min);
    const glm::ivec2 last = cellOf(box.max);
    for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) visit(y * size_.x + x);
    }
}

bool CollisionGrid::isFree(const Rect& box) const {
    bool isTaken = false;
    forEachCell(box, [&](size_t cell) {
        isTaken = isTaken || std::ranges::any_of(cells_[cell], [&](const Rect& other) { return other.overlaps(box); });
    });
    return !isTaken;
}

void CollisionGrid::take(const Rect& box) {
    forEachCell(box, [&](size_t cell) { cells_[cell].push_back(box); });
}

}  // namespace geodrape::vectors
