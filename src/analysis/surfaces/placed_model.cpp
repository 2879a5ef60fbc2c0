#include "analysis/surfaces/placed_model.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "geo/geo_volume.hpp"

namespace geodrape {
namespace {

double spacingInPlanM(const Model& model) {
    const glm::dvec3 sizeM = 2.0 * model.placement.core.halfSize;
    const double overBoxM =
        std::sqrt(sizeM.x * sizeM.y / static_cast<double>(std::max<uint64_t>(model.facts.count, 1)));
    const double unitM = glm::length(sizeM) / glm::length(model.facts.core.size() * model.tree->axisScale());
    // A corridor, or two sites in one folder, fill little of their box. Otherwise the box is the better guide, since
    // the tree's own figure is rough and counts a canopy and the ground under it apart.
    const double ownM = model.tree->pointSpacing() * unitM;
    return std::max(ownM > 0 && ownM < overBoxM / 1.5 ? ownM : overBoxM, 0.001);
}

}  // namespace

PlacedModel PlacedModel::of(const Model& model, const std::bitset<256>& hiddenClasses, bool showWithheld) {
    const Placement& placement = model.placement;
    double classified = 0;
    double ground = 0;
    double hidden = 0;
    for (size_t i = 0; i < model.facts.classCounts.size(); ++i) {
        const auto count = static_cast<double>(model.facts.classCounts[i]);
        classified += count;
        ground += isGroundClass(i) ? count : 0;
        hidden += hiddenClasses[i] && !PointLook{.classification = static_cast<uint8_t>(i)}.isNoise() ? count : 0;
    }
    return {model.request.name,
            placement.crs,
            model.tree,
            placement.projection,
            placement.toEarth,
            GeoVolume::around(placement.core).box,
            spacingInPlanM(model),
            hiddenClasses,
            showWithheld,
            std::max({2 * placement.core.halfSize.x, 2 * placement.core.halfSize.y, 0.001}),
            ground / std::max(classified, 1.0),
            hidden / std::max(classified, 1.0)};
}

double PlacedModel::spacingOfM(CloudSurface surface) const {
    if (!isCloud()) return spacingM;
    // The share is bounded because a rare class is crowded into a part of the cloud rather than spread thinly.
    return spacingM / std::sqrt(std::max(surface == CloudSurface::Ground ? groundShare : 1 - hiddenShare, 0.04));
}

}  // namespace geodrape
