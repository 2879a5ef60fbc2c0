#include "vectors/geometry/shape_batcher.hpp"

#include <algorithm>

namespace geodrape::vectors {
namespace {

// Each stratum has a range of ranks. A class has the same rank in every render tile, so that neighbours agree where
// they overlap. Features with style overrides take the ranks after their class.
constexpr std::array<uint16_t, 7> firstRanks{1, 16000, 17000, 18000, 34000, 52000, 65535};
/// The mitres of a thin line are too small to be seen as spikes.
constexpr double thinLinePx = 2.5;
constexpr double thinMitreDeg = 115;

bool hasLine(const FeatureStyle& featureStyle) {
    return featureStyle.overrides.widthPx != 0.0F &&
           (featureStyle.overrides.colour ? (*featureStyle.overrides.colour)[3] > 0
                                          : featureStyle.style.colour.has_value());
}

bool hasFill(const FeatureStyle& featureStyle) {
    return featureStyle.overrides.fill ? (*featureStyle.overrides.fill)[3] > 0 : featureStyle.style.fill.has_value();
}

}  // namespace

void ShapeBatcher::addArea(const FeatureStyle& featureStyle, std::vector<glm::dvec2> triangles,
                           std::vector<Path> edges) {
    shapes_.push_back({std::move(triangles), std::move(edges)});
    const bool isBuilding = featureStyle.style.walls.has_value();
    const bool hasOutline =
        (!isBuilding || distanceM_ < featureStyle.style.casingWithinM) && addStrokes(featureStyle, Stratum::Outlines);
    if (!hasFill(featureStyle)) return;
    // An outline already anti-aliases the fill, and buildings are too numerous for fringes.
    const bool hasFringe = !hasOutline && !isBuilding;
    const StrokeShape fringe{
        {featureStyle.overrides.fill.value_or(formats::Rgba{}), drawStyleIndex(featureStyle.index, DrawRole::Fill)},
        0,
        false,
        170,
        0.25};
    items_.push_back({isBuilding ? Stratum::Buildings : Stratum::Ground, 0, Kind::Fill, featureStyle.index,
                      featureStyle.order, fringe, true, shapes_.size() - 1, hasFringe});
}

void ShapeBatcher::addLines(const FeatureStyle& featureStyle, std::vector<Path> paths) {
    shapes_.push_back({{}, std::move(paths)});
    addStrokes(featureStyle, featureStyle.level < 0 ? Stratum::Tunnels : Stratum::Lines);
}

void ShapeBatcher::addDots(const FeatureStyle& featureStyle, std::vector<glm::dvec2> points) {
    shapes_.push_back({std::move(points), {}});
    addStrokes(featureStyle, Stratum::Dots);
}

bool ShapeBatcher::addStrokes(const FeatureStyle& featureStyle, Stratum stratum) {
    if (!hasLine(featureStyle)) return false;
    const StyleClass& style = featureStyle.style;
    const bool isDot = stratum == Stratum::Dots;
    const bool inTunnel = stratum == Stratum::Tunnels;
    const int level = stratum == Stratum::Lines ? featureStyle.level : 0;
    const bool hasCasing = isDot || (style.casing && distanceM_ < style.casingWithinM);

    StrokeShape shape{{featureStyle.overrides.colour.value_or(formats::Rgba{})}};
    shape.vertexStyle.drawStyle = drawStyleIndex(featureStyle.index, isDot      ? DrawRole::Dot
                                                                     : inTunnel ? DrawRole::TunnelLine
                                                                                : DrawRole::Line);
    shape.ownWidth = static_cast<uint16_t>(std::ceil(featureStyle.overrides.widthPx.value_or(0) * 64));
    const bool isThin = !hasCasing && featureStyle.overrides.widthPx.value_or(style.width.at(distanceM_)) <= thinLinePx;
    if (isThin) shape.sharpestMitreDeg = thinMitreDeg;
    shape.hasCaps = !style.dashesPx && !(isThin && style.liesFlat);
    const bool isOpaque =
        featureStyle.overrides.colour ? (*featureStyle.overrides.colour)[3] == 255 : style.colour->isOpaque();
    items_.push_back(
        {stratum, level, Kind::Line, featureStyle.index, featureStyle.order, shape, isOpaque, shapes_.size() - 1});
    if (!hasCasing) return true;

    shape.vertexStyle = {{},
                         drawStyleIndex(featureStyle.index, isDot      ? DrawRole::DotRim
                                                            : inTunnel ? DrawRole::TunnelCasing
                                                                       : DrawRole::Casing)};
    // A bridge's casing ends square, or its cap would lie across the road that goes on.
    shape.hasCaps = shape.hasCaps && level == 0 && !inTunnel;
    const bool isOpaqueCasing = !style.casing || style.casing->isOpaque();
    items_.push_back({stratum, level, Kind::Casing, featureStyle.index, featureStyle.order, shape, isOpaqueCasing,
                      shapes_.size() - 1});
    // Translucent strokes are drawn after all opaque ones, so a line with a translucent casing must join them.
    items_.end()[-2].isOpaque &= isOpaqueCasing;
    return true;
}

void ShapeBatcher::paint(RenderTile& renderTile) {
    std::ranges::sort(items_, {}, [](const DrawItem& item) {
        return std::tuple(item.stratum, item.level, item.kind, item.styleClass, item.order);
    });
    const DrawItem* last = nullptr;
    int rank = 0;
    for (DrawItem& item : items_) {
        StrokeShape& shape = item.shape;
        const auto stratum = static_cast<size_t>(item.stratum);
        const int band = 2 * item.level + (item.kind == Kind::Line ? 1 : 0);
        const bool isNewStyle = last == nullptr || last->shape.vertexStyle.drawStyle != shape.vertexStyle.drawStyle ||
                                last->level != item.level ||
                                last->shape.vertexStyle.ownColour != shape.vertexStyle.ownColour ||
                                last->shape.ownWidth != shape.ownWidth;
        const int ofClass = firstRanks[stratum] + band * static_cast<int>(maxStyleClasses) + item.styleClass;
        rank = std::min(std::max(ofClass, rank + (isNewStyle ? 1 : 0)), firstRanks[stratum + 1] - 1);
        shape.vertexStyle.rank = static_cast<uint16_t>(rank);
        last = &item;

        const Shapes& shapes = shapes_[item.source];
        if (item.kind == Kind::Fill) {
            for (const glm::dvec2& corner : shapes.points) renderTile.fills.push_back({corner, shape.vertexStyle});
            if (!item.hasFringe) continue;
        }
        auto& strip = item.kind == Kind::Fill ? renderTile.fringes
                      : item.isOpaque         ? renderTile.strokes
                                              : renderTile.translucentStrokes;
        for (const Path& path : shapes.paths) addStroke(path, shape, strip);
        if (item.stratum != Stratum::Dots) continue;
        for (const glm::dvec2& point : shapes.points) addDot(point, shape, strip);
    }
}

std::optional<VertexStyle> ShapeBatcher::rasterStyle(const FeatureStyle& featureStyle, formats::Shape shape) {
    const uint16_t rank = firstRanks[static_cast<size_t>(Stratum::Outlines)] - 1;
    if (hasLine(featureStyle))
        return VertexStyle{featureStyle.overrides.colour.value_or(formats::Rgba{}),
                           drawStyleIndex(featureStyle.index, DrawRole::Line), rank};
    if (shape != formats::Shape::Area || !hasFill(featureStyle)) return std::nullopt;
    return VertexStyle{featureStyle.overrides.fill.value_or(formats::Rgba{}),
                       drawStyleIndex(featureStyle.index, DrawRole::Fill), rank};
}

}  // namespace geodrape::vectors
