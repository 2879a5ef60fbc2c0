#include "vectors/geometry/block_painter.hpp"

#include <algorithm>

namespace geodrape {
namespace {

// Each stratum has a range of ranks. A class has the same rank in every render tile, so that neighbours agree where
// they overlap. Features with style overrides take the ranks after their class.
constexpr std::array<uint16_t, 7> firstRanks{1, 16000, 17000, 18000, 34000, 52000, 65535};
/// The mitres of a thin line are too small to be seen as spikes.
constexpr double thinLinePx = 2.5;
constexpr double thinMitreDeg = 115;

bool hasLine(const Look& look) {
    return look.own.widthPx != 0.0F && (look.own.colour ? (*look.own.colour)[3] > 0 : look.style.colour.has_value());
}

bool hasFill(const Look& look) {
    return look.own.fill ? (*look.own.fill)[3] > 0 : look.style.fill.has_value();
}

}  // namespace

void BlockPainter::addArea(const Look& look, std::vector<glm::dvec2> triangles, std::vector<Path> edges) {
    shapes_.push_back({std::move(triangles), std::move(edges)});
    const bool isBuilding = look.style.walls.has_value();
    const bool hasOutline =
        (!isBuilding || distanceM_ < look.style.casingWithinM) && addStrokes(look, Stratum::Outlines);
    if (!hasFill(look)) return;
    // An outline already anti-aliases the fill, and buildings are too numerous for fringes.
    const bool hasFringe = !hasOutline && !isBuilding;
    const StrokeShape fringe{{look.own.fill.value_or(Rgba{}), inkOf(look.index, InkRole::Fill)}, 0, false, 170, 0.25};
    pieces_.push_back({isBuilding ? Stratum::Buildings : Stratum::Ground, 0, Kind::Fill, look.index, look.order, fringe,
                       true, shapes_.size() - 1, hasFringe});
}

void BlockPainter::addLines(const Look& look, std::vector<Path> paths) {
    shapes_.push_back({{}, std::move(paths)});
    addStrokes(look, look.level < 0 ? Stratum::Tunnels : Stratum::Lines);
}

void BlockPainter::addDots(const Look& look, std::vector<glm::dvec2> points) {
    shapes_.push_back({std::move(points), {}});
    addStrokes(look, Stratum::Dots);
}

bool BlockPainter::addStrokes(const Look& look, Stratum stratum) {
    if (!hasLine(look)) return false;
    const StyleClass& style = look.style;
    const bool isDot = stratum == Stratum::Dots;
    const bool inTunnel = stratum == Stratum::Tunnels;
    const int level = stratum == Stratum::Lines ? look.level : 0;
    const bool hasCasing = isDot || (style.casing && distanceM_ < style.casingWithinM);

    StrokeShape shape{{look.own.colour.value_or(Rgba{})}};
    shape.pen.ink = inkOf(look.index, isDot ? InkRole::Dot : inTunnel ? InkRole::TunnelLine : InkRole::Line);
    shape.ownWidth = static_cast<uint16_t>(std::ceil(look.own.widthPx.value_or(0) * 64));
    const bool isThin = !hasCasing && look.own.widthPx.value_or(style.width.at(distanceM_)) <= thinLinePx;
    if (isThin) shape.sharpestMitreDeg = thinMitreDeg;
    shape.hasCaps = !style.dashesPx && !(isThin && style.liesFlat);
    const bool isOpaque = look.own.colour ? (*look.own.colour)[3] == 255 : style.colour->isOpaque();
    pieces_.push_back({stratum, level, Kind::Line, look.index, look.order, shape, isOpaque, shapes_.size() - 1});
    if (!hasCasing) return true;

    shape.pen = {{}, inkOf(look.index, isDot ? InkRole::DotRim : inTunnel ? InkRole::TunnelCasing : InkRole::Casing)};
    // A bridge's casing ends square, or its cap would lie across the road that goes on.
    shape.hasCaps = shape.hasCaps && level == 0 && !inTunnel;
    const bool isOpaqueCasing = !style.casing || style.casing->isOpaque();
    pieces_.push_back(
        {stratum, level, Kind::Casing, look.index, look.order, shape, isOpaqueCasing, shapes_.size() - 1});
    // Translucent strokes are drawn after all opaque ones, so a line with a translucent casing must join them.
    pieces_.end()[-2].isOpaque &= isOpaqueCasing;
    return true;
}

void BlockPainter::paint(VectorBlock& block) {
    std::ranges::sort(pieces_, {}, [](const Piece& piece) {
        return std::tuple(piece.stratum, piece.level, piece.kind, piece.styleClass, piece.order);
    });
    const Piece* last = nullptr;
    int rank = 0;
    for (Piece& piece : pieces_) {
        StrokeShape& shape = piece.shape;
        const auto stratum = static_cast<size_t>(piece.stratum);
        const int band = 2 * piece.level + (piece.kind == Kind::Line ? 1 : 0);
        const bool isNewLook = last == nullptr || last->shape.pen.ink != shape.pen.ink || last->level != piece.level ||
                               last->shape.pen.ownColour != shape.pen.ownColour ||
                               last->shape.ownWidth != shape.ownWidth;
        const int ofClass = firstRanks[stratum] + band * static_cast<int>(mostStyleClasses) + piece.styleClass;
        rank = std::min(std::max(ofClass, rank + (isNewLook ? 1 : 0)), firstRanks[stratum + 1] - 1);
        shape.pen.rank = static_cast<uint16_t>(rank);
        last = &piece;

        const Shapes& shapes = shapes_[piece.source];
        if (piece.kind == Kind::Fill) {
            for (const glm::dvec2& corner : shapes.points) block.fills.push_back({corner, shape.pen});
            if (!piece.hasFringe) continue;
        }
        auto& strip = piece.kind == Kind::Fill ? block.fringes : piece.isOpaque ? block.strokes : block.veils;
        for (const Path& path : shapes.paths) addStroke(path, shape, strip);
        if (piece.stratum != Stratum::Dots) continue;
        for (const glm::dvec2& point : shapes.points) addDot(point, shape, strip);
    }
}

std::optional<Pen> BlockPainter::speckPen(const Look& look, Shape shape) {
    const uint16_t rank = firstRanks[static_cast<size_t>(Stratum::Outlines)] - 1;
    if (hasLine(look)) return Pen{look.own.colour.value_or(Rgba{}), inkOf(look.index, InkRole::Line), rank};
    if (shape != Shape::Area || !hasFill(look)) return std::nullopt;
    return Pen{look.own.fill.value_or(Rgba{}), inkOf(look.index, InkRole::Fill), rank};
}

}  // namespace geodrape
