#include "terrain/terrain.hpp"

#include <algorithm>
#include <cmath>

#include "terrain/sources/height_source.hpp"

namespace geodrape {

double Terrain::finestPixelM(const GeoBox& box) const {
    double finestM = INFINITY;
    for (const auto& [source, adds] : inputs) {
        if (!source->info.bounds.overlaps(box)) continue;
        finestM = std::min(finestM, source->pixelM(source->maxZoom, box.middle().latDeg));
    }
    return finestM;
}

}  // namespace geodrape
