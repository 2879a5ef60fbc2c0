#include "analysis/surfaces/placed_model.hpp"

#include <algorithm>
#include <cmath>

#include "geo/geo_volume.hpp"

namespace geodrape {

PlacedModel PlacedModel::of(const Model& model, const std::bitset<256>& hiddenClasses, bool showWithheld) {
    const Placement& placement = model.placement;
    const double areaM2 = 4 * placement.core.halfSize.x * placement.core.halfSize.y;
    return {model.request.name,
            placement.crs,
            model.tree,
            placement.projection,
            placement.toEarth,
            GeoVolume::around(placement.core).box,
            std::max(std::sqrt(areaM2 / static_cast<double>(std::max<uint64_t>(model.facts.count, 1))), 0.001),
            hiddenClasses,
            showWithheld};
}

}  // namespace geodrape
