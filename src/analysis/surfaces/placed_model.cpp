#include "analysis/surfaces/placed_model.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "geo/geo_volume.hpp"
#include "models/place/base_transform.hpp"

namespace geodrape::analysis {
namespace {

double fromOriginInPlanM(const models::Placement& placement) {
    const models::BaseTransform* base = placement.baseTransform.get();
    if (base == nullptr || !std::holds_alternative<geo::Geodetic>(base->reference.map)) return 0;
    return glm::length(glm::dvec2(base->reference.toMap(base->filePivot))) * base->reference.localUnitM;
}

}  // namespace

PlacedModel PlacedModel::of(const models::Model& model, const std::bitset<256>& hiddenClasses, bool showWithheld) {
    const models::Placement& placement = model.placement;
    const double areaM2 = 4 * placement.trimmedBounds.halfSize.x * placement.trimmedBounds.halfSize.y;
    double classified = 0;
    double ground = 0;
    double hidden = 0;
    for (size_t i = 0; i < model.facts.classCounts.size(); ++i) {
        const auto count = static_cast<double>(model.facts.classCounts[i]);
        classified += count;
        ground += isGroundClass(i) ? count : 0;
        hidden += hiddenClasses[i] && !models::PointAttributes{.classification = static_cast<uint8_t>(i)}.isNoise()
                      ? count
                      : 0;
    }
    return {model.request.name,
            placement.crs,
            model.tree,
            placement.projection,
            placement.toEarth,
            geo::GeoVolume::around(placement.trimmedBounds).box,
            std::max(std::sqrt(areaM2 / static_cast<double>(std::max<uint64_t>(model.facts.count, 1))), 0.001),
            hiddenClasses,
            showWithheld,
            std::max({2 * placement.trimmedBounds.halfSize.x, 2 * placement.trimmedBounds.halfSize.y, 0.001}),
            ground / std::max(classified, 1.0),
            hidden / std::max(classified, 1.0),
            model.facts.count,
            fromOriginInPlanM(placement)};
}

double PlacedModel::spacingOfM(CloudSurface surface) const {
    if (!isCloud()) return spacingM;
    // The share is bounded because a rare class is crowded into a part of the cloud rather than spread thinly.
    return spacingM / std::sqrt(std::max(surface == CloudSurface::Ground ? groundShare : 1 - hiddenShare, 0.04));
}

}  // namespace geodrape::analysis
