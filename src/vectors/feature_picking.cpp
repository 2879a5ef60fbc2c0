#include "vectors/feature_picking.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "vectors/style/classifier.hpp"

namespace geodrape::vectors {
namespace {

constexpr double reachPx = 4;
constexpr double widestPx = 40;

double distanceTo(const formats::FeatureTable& table, size_t feature, const glm::dvec2& point) {
    const formats::Shape shape = table.shape(feature);
    double least = INFINITY;
    std::vector<double> crossings;
    for (const formats::FeatureTable::Part& part : table.parts(feature)) {
        const auto points = table.points(part);
        if (shape == formats::Shape::Area) addCrossings(points, point.y, crossings);
        for (size_t i = shape == formats::Shape::Line ? 1 : 0; i < points.size(); ++i) {
            const glm::dvec2& from =
                shape == formats::Shape::Point ? points[i] : points[(i + points.size() - 1) % points.size()];
            least = std::min(least, distanceToSegment(point, from, points[i]));
        }
    }
    return std::ranges::count_if(crossings, [&](double x) { return x < point.x; }) % 2 == 1 ? 0 : least;
}

}  // namespace

const FeatureSet::Entry* pickFeature(const FeatureSet& features, const VectorStyle& style, const glm::dvec2& place,
                                     double pixel, double distanceM) {
    const Rect square = squareOf(features.tile());
    const glm::dvec2 point = (place - square.min) / square.size();
    pixel /= square.size().x;
    const auto classifiers =
        makeClassifiers(style, features.tables(), findBackdrop(style, features.tables()).has_value());
    const auto shows = [distanceM](const VisibleRange& visibleRange) {
        return distanceM < visibleRange.withinM && distanceM >= visibleRange.beyondM;
    };

    const FeatureSet::Entry* best = nullptr;
    std::tuple<formats::Shape, double, int, double> bestScore;
    const Rect around = Rect{point, point}.grown(widestPx * pixel);
    for (const auto& [entry, toRenderTile] : features.find(features.tile(), around, features.tile().zoom == 0)) {
        const formats::FeatureTable& table = features.tables()[entry->table];
        const formats::Shape shape = table.shape(entry->feature);
        const std::optional<uint16_t> index = classifiers[entry->table].classOf(entry->feature);
        const std::optional<uint16_t> label = classifiers[entry->table].labelClassOf(entry->feature);
        double halfPx = reachPx;
        if (index && shows(style.classes[*index].visibleRange)) {
            const StyleClass& taken = style.classes[*index];
            const double usualPx = shape == formats::Shape::Point  ? taken.dotPx
                                   : shape == formats::Shape::Line ? taken.width.at(distanceM)
                                                                   : 0;
            halfPx = classifiers[entry->table].overridesOf(entry->feature, taken).widthPx.value_or(usualPx) / 2;
        } else if (!label || shape == formats::Shape::Area || !shows(style.labels[*label].visibleRange)) {
            continue;
        }
        const double offPx = distanceTo(table, entry->feature, point + toRenderTile.origin) / pixel;
        if (offPx > halfPx + reachPx) continue;
        // On a tie, the higher style class wins, and then the smaller feature, which is harder to hit elsewhere.
        const std::tuple score(shape, std::floor(offPx / 2), -(index ? *index : 1000), entry->bounds.longerSide());
        if (best == nullptr || score < bestScore) std::tie(best, bestScore) = std::pair(entry, score);
    }
    return best;
}

}  // namespace geodrape::vectors
