#include "terrain/terrain.hpp"

#include <algorithm>
#include <cmath>

#include "terrain/delta_grid.hpp"
#include "terrain/sources/height_source.hpp"

namespace geodrape::terrain {

double Terrain::finestPixelM(const geo::GeoBox& box) const {
    double finestM = INFINITY;
    for (const auto& [source, adds] : inputs) {
        if (!source->info.bounds.overlaps(box)) continue;
        finestM = std::min(finestM, source->pixelM(source->maxZoom, box.middle().latDeg));
    }
    return finestM;
}

double Terrain::finestEditM(const geo::GeoBox& box) const {
    const int level = edits ? edits->finestLevelOver(box) : 0;
    return level > 0 ? cellM(level) : INFINITY;
}

}  // namespace geodrape::terrain
