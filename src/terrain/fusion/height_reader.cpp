#include "terrain/fusion/height_reader.hpp"

#include <algorithm>
#include <numeric>

#include "terrain/delta_grid.hpp"
#include "terrain/fusion/exact_sampler.hpp"
#include "terrain/sea_level.hpp"

namespace geodrape::terrain {
namespace {

/// Sources whose resolutions are within this factor are pieces of one mosaic, and are feathered as one.
constexpr double peerFactor = 1.25;

double boundaryWeight(double insideFraction) {
    return eased(2 * insideFraction - 1);
}

bool coversAll(const SourceSample& sample) {
    return !std::isnan(sample.heightM) && sample.clearOfHoles == 1 && sample.insideFraction > 1 - 1e-9;
}

/// Blends a height over the one beneath it. With no data beneath, the height is used as it is.
double blendOver(double beneathM, double heightM, double weight) {
    return std::isnan(beneathM) ? heightM : std::lerp(beneathM, heightM, weight);
}

/// The samples run from the finest to the coarsest.
FusedHeight fuse(std::span<const SourceSample> samples) {
    FusedHeight fused;
    for (auto sample = samples.rbegin(); sample != samples.rend();) {
        const double coarsestM = sample->resolutionM;
        SourceSample mosaic;
        for (; sample != samples.rend() && sample->resolutionM * peerFactor >= coarsestM; ++sample) {
            mosaic.insideFraction += sample->insideFraction;
            if (std::abs(sample->fallbackM) > std::abs(fused.drawnM)) fused.drawnM = sample->fallbackM;
            if (std::isnan(sample->heightM)) continue;
            mosaic.heightM = blendOver(mosaic.heightM, sample->heightM,
                                       sample->clearOfHoles * boundaryWeight(sample->insideFraction));
            mosaic.clearOfHoles = std::max(mosaic.clearOfHoles, sample->clearOfHoles);
        }
        if (std::isnan(mosaic.heightM)) continue;
        fused.heightM =
            blendOver(fused.heightM, mosaic.heightM, mosaic.clearOfHoles * boundaryWeight(mosaic.insideFraction));
    }
    if (!std::isnan(fused.heightM)) fused.drawnM = fused.heightM;
    return fused;
}

}  // namespace

SharedHeightTile HeightReader::findTile(size_t input, geo::TileId tile) {
    SharedHeightTile heights = inputCaches_[input].cache->find(tile);
    if (!heights) {
        mustWait_ |= inputCaches_[input].waits;
        if (std::ranges::count(missingTiles_, MissingTile{input, tile}) == 0) missingTiles_.push_back({input, tile});
    } else if (std::ranges::count(used_, heights) == 0) {
        used_.push_back(heights);
    }
    return heights;
}

bool HeightReader::flattensSea(size_t input) const {
    return !terrain_.seaFloor && !terrain_.inputs[input].adds && !terrain_.inputs[input].source->isSurvey();
}

std::vector<LayerHeight> HeightReader::readExactly(size_t input, std::span<const geo::Geodetic> places,
                                                   double spacingM) {
    const HeightSource& source = *terrain_.inputs[input].source;
    const TileFinder find = [&](geo::TileId tile) { return findTile(input, tile); };
    std::vector<LayerHeight> heights;
    // Repeats if a server's first tile has meanwhile revealed the tile size.
    for (int tilePx = 0; tilePx != source.tilePx();) {
        tilePx = source.tilePx();
        heights = sampleExactly(source, places, spacingM, find, inputCaches_[input].waits);
    }
    if (!flattensSea(input)) return heights;
    for (size_t i = 0; i < heights.size(); ++i) {
        const double depthM = heights[i].heightM;
        if (!(depthM < 0)) continue;
        heights[i].heightM = withFlatSea({places[i].latDeg, places[i].lonDeg, depthM});
        heights[i].isSeaSurface = heights[i].heightM != depthM;
    }
    return heights;
}

std::vector<SourceSample> HeightReader::sample(size_t input, std::span<const geo::Geodetic> places, double spacingM) {
    const HeightSource& source = *terrain_.inputs[input].source;
    const TileFinder find = [&](geo::TileId tile) { return findTile(input, tile); };
    std::vector<SourceSample> samples;
    // Repeats if a server's first tile has meanwhile revealed the tile size.
    for (int tilePx = 0; tilePx != source.tilePx();) {
        tilePx = source.tilePx();
        samples = sampleSource(source, places, spacingM, find, inputCaches_[input].waits);
    }
    if (!flattensSea(input)) return samples;
    for (size_t i = 0; i < samples.size(); ++i) {
        for (double* heightM : {&samples[i].heightM, &samples[i].fallbackM}) {
            if (*heightM < 0) *heightM = withFlatSea({places[i].latDeg, places[i].lonDeg, *heightM});
        }
    }
    return samples;
}

std::vector<FusedHeight> HeightReader::read(std::span<const geo::Geodetic> places, double spacingM) {
    std::vector<FusedHeight> fused(places.size());
    if (places.empty()) return fused;
    const auto finestM = [&](size_t input) {
        return terrain_.inputs[input].source->resolutionM(places.front().latDeg);
    };
    std::vector<size_t> order(terrain_.inputs.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::erase_if(order, [&](size_t input) { return terrain_.inputs[input].adds; });
    std::ranges::stable_sort(order, {}, finestM);

    // From the finest down, so that no tile is fetched that a finer source would hide.
    std::vector<std::vector<SourceSample>> layers;
    std::vector<double> coveredAtM(places.size(), INFINITY);
    const size_t missingBefore = missingTiles_.size();
    for (const size_t input : order) {
        if (mustWait_ && missingTiles_.size() > missingBefore) return fused;
        if (std::ranges::max(coveredAtM) * peerFactor < finestM(input)) break;
        std::vector<SourceSample> samples = sample(input, places, spacingM);
        bool contributes = false;
        for (size_t i = 0; i < samples.size(); ++i) {
            if (coversAll(samples[i])) coveredAtM[i] = std::min(coveredAtM[i], samples[i].resolutionM);
            contributes |= samples[i].insideFraction > 0 || !std::isnan(samples[i].fallbackM);
        }
        if (contributes) layers.push_back(std::move(samples));
    }
    std::vector<SourceSample> stack;
    for (size_t i = 0; i < places.size(); ++i) {
        stack.clear();
        for (const auto& layer : layers) {
            stack.insert(std::ranges::upper_bound(stack, layer[i].resolutionM, {}, &SourceSample::resolutionM),
                         layer[i]);
        }
        fused[i] = fuse(stack);
    }

    for (size_t input = 0; input < terrain_.inputs.size(); ++input) {
        if (!terrain_.inputs[input].adds) continue;
        const std::vector<SourceSample> added = sample(input, places, spacingM);
        for (size_t i = 0; i < places.size(); ++i) {
            if (std::isnan(added[i].heightM)) continue;
            fused[i].drawnM += added[i].heightM * added[i].clearOfHoles * boundaryWeight(added[i].insideFraction);
            // A correction to no data is still none.
            if (!std::isnan(fused[i].heightM)) fused[i].heightM = fused[i].drawnM;
        }
    }
    for (size_t i = 0; terrain_.edits && i < places.size(); ++i) {
        const double deltaM = terrain_.edits->deltaM(toFace(upAt(places[i])));
        if (deltaM == 0) continue;
        fused[i].drawnM += deltaM;
        // With no source at all, it is the ellipsoid that has been shaped.
        if (!std::isnan(fused[i].heightM) || terrain_.inputs.empty()) fused[i].heightM = fused[i].drawnM;
    }
    return fused;
}

}  // namespace geodrape::terrain
