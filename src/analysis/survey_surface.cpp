#include "analysis/survey_surface.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "analysis/surfaces/cloud_tin.hpp"
#include "analysis/surfaces/mesh_heights.hpp"
#include "terrain/delta_grid.hpp"
#include "terrain/fusion/height_probe.hpp"
#include "terrain/sources/height_source.hpp"

namespace geodrape::analysis {
namespace {

/// A cloud this many times sparser than another layer, such as a table of control points, is not the surface there.
constexpr double sparseCloudFactor = 10;
/// Two surveys that differ by less are of the same ground.
constexpr double sameGroundM = 0.3;
/// A hidden survey that differs by less is not worth a warning.
constexpr double negligibleM = 0.1;

/// Whether data of this resolution is fine enough that the user may have meant to measure it instead.
bool isComparable(double resolutionM, double chosenResolutionM) {
    return resolutionM <= std::max(5.5, 4 * chosenResolutionM);
}

/// Some of a query's places, with their indices.
struct Subset {
    std::vector<size_t> indices;
    std::vector<geo::Geodetic> places;
};

template <class IsWanted>
Subset subsetOf(std::span<const geo::Geodetic> places, const geo::GeoBox& bounds, const IsWanted& isWanted) {
    Subset subset;
    for (size_t i = 0; i < places.size(); ++i) {
        if (!bounds.contains(places[i]) || !isWanted(i)) continue;
        subset.indices.push_back(i);
        subset.places.push_back(places[i]);
    }
    return subset;
}

/// Bounds come from a few points of an edge, which may bow out between them.
geo::GeoBox reachOf(const terrain::HeightSource& source) {
    return source.info.bounds.grownBy(source.featherPx * source.pixelM(source.maxZoom, 0));
}

}  // namespace

struct SurveySurface::Query {
    std::span<const geo::Geodetic> places;
    CloudSurface surface;
    double spacingM;
    std::vector<SurfaceHeight> heights;
    /// The places that lie just beyond the edge of some cloud.
    std::unordered_set<size_t> beyondEdge;
};

SurveySurface::SurveySurface(terrain::HeightProbe& probe, const Progress& progress)
    : probe_(probe), progress_(progress), leaves_(std::make_unique<LeafCache>()) {}

SurveySurface::~SurveySurface() = default;

void SurveySurface::setModels(std::span<const std::shared_ptr<ModelBvh>> models, size_t cloudCacheBytes) {
    std::vector<Model> before = std::exchange(models_, {});
    layers_.clear();
    for (const auto& surface : models) {
        const auto same = std::ranges::find(before, surface, &Model::surface);
        models_.push_back(same != before.end() ? std::move(*same) : Model{surface, surface->bounds()});
        layers_.push_back({surface->model().name, &surface->model()});
    }
    for (const terrain::TerrainInput& input : probe_.terrain().inputs)
        layers_.push_back({input.source->info.name, nullptr, input.source->isSurvey()});
    layers_.push_back({"Edits"});
    leaves_->leaves.setCapacity(cloudCacheBytes);
}

size_t SurveySurface::cloudCacheBytes() const {
    return leaves_->leaves.cost();
}

bool SurveySurface::replaces(const SurfaceHeight& next, const SurfaceHeight& chosen, CloudSurface surface) const {
    if (isCloud(chosen.layer) && chosen.resolutionM >= sparseCloudFactor * next.resolutionM) return true;
    if (layers_[next.layer].model == nullptr)
        return layers_[chosen.layer].model == nullptr && next.resolutionM < chosen.resolutionM;
    if (isCloud(next.layer) && next.resolutionM >= sparseCloudFactor * chosen.resolutionM) return false;
    if (isCloud(next.layer) != isCloud(chosen.layer) && surface == CloudSurface::Ground) return isCloud(next.layer);
    if (isCloud(next.layer) && isCloud(chosen.layer) && (next.holeM > 0) != (chosen.holeM > 0)) return next.holeM == 0;
    // Taking the higher of two scans of one ground would add their noise to it.
    return next.heightM > chosen.heightM - sameGroundM;
}

void SurveySurface::offer(SurfaceHeight next, SurfaceHeight& chosen, CloudSurface surface) const {
    if (std::isnan(next.heightM)) return;
    next.unclassifiedLayer = chosen.unclassifiedLayer;
    if (chosen.layer == SurfaceHeight::noLayer || replaces(next, chosen, surface)) std::swap(next, chosen);
    if (next.layer == SurfaceHeight::noLayer || next.holeM > 0 || !layers_[next.layer].isSurvey) return;
    const double byM = chosen.heightM - next.heightM;
    if (isComparable(next.resolutionM, chosen.resolutionM) &&
        std::abs(byM) > std::max<double>(negligibleM, std::abs(chosen.hiddenByM))) {
        chosen.hiddenLayer = next.layer;
        chosen.hiddenByM = static_cast<float>(byM);
    }
}

void SurveySurface::readModel(int layer, Query& query) {
    Model& model = models_[layer];
    const PlacedModel& placed = model.surface->model();
    const Subset subset = subsetOf(query.places, model.bounds, [](size_t) { return true; });
    if (subset.places.empty()) return;
    if (placed.isCloud() && query.surface == CloudSurface::Ground && placed.groundShare == 0) {
        for (const size_t i : subset.indices) query.heights[i].unclassifiedLayer = layer;
        return;
    }
    std::unique_ptr<CloudTin>& tin = model.tins.at(static_cast<size_t>(query.surface));
    if (placed.isCloud() && !tin) tin = std::make_unique<CloudTin>(placed, query.surface, *leaves_);
    const std::vector<terrain::LayerHeight> found =
        tin ? tin->heightsAt(subset.places, progress_) : meshHeightsAt(*model.surface, subset.places, progress_);
    for (size_t i = 0; i < found.size(); ++i) {
        // Beyond the edges of two clouds is the seam between them.
        if (found[i].isBeyondEdge && query.beyondEdge.insert(subset.indices[i]).second) continue;
        offer({found[i], layer}, query.heights[subset.indices[i]], query.surface);
    }
}

void SurveySurface::readTerrain(int layer, Query& query) {
    const size_t input = layer - models_.size();
    const terrain::HeightSource& source = *probe_.terrain().inputs[input].source;
    const SurfaceHeight finest{{0, static_cast<float>(source.resolutionM(query.places.front().latDeg))}, layer};
    // No tile is fetched for a place where it could neither count nor be cause for a warning.
    const Subset subset = subsetOf(query.places, reachOf(source), [&](size_t i) {
        const SurfaceHeight& chosen = query.heights[i];
        return chosen.layer == SurfaceHeight::noLayer || replaces(finest, chosen, query.surface) ||
               (layers_[layer].isSurvey && isComparable(finest.resolutionM, chosen.resolutionM));
    });
    if (subset.places.empty()) return;
    const std::vector<terrain::LayerHeight> found = probe_.exactHeights(input, subset.places, query.spacingM);
    for (size_t i = 0; i < found.size(); ++i) offer({found[i], layer}, query.heights[subset.indices[i]], query.surface);
}

void SurveySurface::addAdjustments(Query& query) {
    const terrain::Terrain& terrain = probe_.terrain();
    const auto isOnTerrain = [&](size_t i) { return query.heights[i].layer >= std::ssize(models_); };
    const auto adjust = [&](size_t i, double byM) {
        if (std::isnan(byM) || byM == 0) return;
        query.heights[i].heightM += byM;
        query.heights[i].isAdjusted = true;
    };
    for (size_t input = 0; input < terrain.inputs.size(); ++input) {
        if (!terrain.inputs[input].adds) continue;
        const Subset subset = subsetOf(query.places, reachOf(*terrain.inputs[input].source), isOnTerrain);
        const std::vector<terrain::LayerHeight> found = probe_.exactHeights(input, subset.places, query.spacingM);
        for (size_t i = 0; i < found.size(); ++i) adjust(subset.indices[i], found[i].heightM);
    }
    for (size_t i = 0; terrain.edits && i < query.places.size(); ++i) {
        const double deltaM = terrain.edits->deltaM(terrain::toFace(upAt(query.places[i])));
        // With no source at all, it is the ellipsoid that has been shaped.
        if (terrain.inputs.empty() && deltaM != 0 && query.heights[i].layer == SurfaceHeight::noLayer)
            query.heights[i] = {{0, 0}, static_cast<int>(layers_.size()) - 1};
        if (isOnTerrain(i)) adjust(i, deltaM);
    }
}

std::vector<SurfaceHeight> SurveySurface::heightsAt(std::span<const geo::Geodetic> places, CloudSurface surface,
                                                    double spacingM) {
    progress_.throwIfCancelled();
    if (places.empty()) return {};
    Query query{places, surface, spacingM, std::vector<SurfaceHeight>(places.size())};
    for (int layer = 0; layer < std::ssize(models_); ++layer) readModel(layer, query);

    // The finest first, and of two that are equally fine the later, as they are drawn.
    const std::vector<terrain::TerrainInput>& inputs = probe_.terrain().inputs;
    std::vector<size_t> order(inputs.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::ranges::stable_sort(order, {}, [&](size_t i) { return inputs[i].source->resolutionM(places.front().latDeg); });
    for (const size_t input : order) {
        if (!inputs[input].adds) readTerrain(static_cast<int>(models_.size() + input), query);
    }
    addAdjustments(query);
    return std::move(query.heights);
}

}  // namespace geodrape::analysis
