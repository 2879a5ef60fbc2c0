#include "analysis/world.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "analysis/surfaces/plan_spacing.hpp"
#include "terrain/sources/height_source.hpp"

namespace geodrape::analysis {
namespace {

/// A line may end this deep in a surface, or this near to one.
constexpr double touchM = 0.02;

}  // namespace

void World::set(const WorldState& state) {
    // A quarter of the cache is for tiles. The clouds' TINs, if there are any, take two thirds of the rest.
    const size_t tileBytes = state.cacheBytes / 4;
    const size_t cloudBytes = std::ranges::any_of(state.models, &PlacedModel::isCloud) ? state.cacheBytes / 2 : 0;
    std::vector<std::shared_ptr<ModelBvh>> files;
    for (PlacedModel model : state.models) {
        if (const auto same = std::ranges::find(models_, model); same != models_.end()) {
            files.push_back(files_[same - models_.begin()]);
        } else {
            if (model.isCloud()) model.spacingM = measureSpacingInPlanM(model);
            files.push_back(std::make_shared<ModelBvh>(std::move(model)));
        }
        files.back()->setCacheBytes((state.cacheBytes - tileBytes - cloudBytes) / state.models.size());
    }
    files_ = std::move(files);
    models_ = state.models;
    probe_.setTerrain(state.terrain);
    probe_.setCacheBytes(tileBytes);
    surface_.setModels(files_, cloudBytes);
}

double World::finestM(const geo::GeoBox& box) const {
    double leastM = std::min(terrain().finestPixelM(box), terrain().finestEditM(box));
    for (const auto& file : files_) {
        if (file->model().bounds.overlaps(box)) leastM = std::min(leastM, file->model().spacingOfM(cloudSurface_));
    }
    return leastM;
}

std::string World::nameOf(const SurfaceHeight& height) const {
    return height.layer == SurfaceHeight::noLayer ? "" : layers()[height.layer].name;
}

const PlacedModel* World::modelOf(const SurfaceHeight& height) const {
    return height.layer == SurfaceHeight::noLayer ? nullptr : layers()[height.layer].model;
}

bool World::blocksRays(const PlacedModel* model) const {
    return model != nullptr && (!model->isCloud() || cloudSurface_ == CloudSurface::Top);
}

std::optional<World::FileHit> World::nearestOnFiles(const glm::dvec3& point, double withinM) {
    std::optional<FileHit> best;
    for (int layer = 0; layer < std::ssize(files_); ++layer) {
        if (const auto hit = files_[layer]->nearest(point, best ? best->hit.distanceM : withinM)) best = {layer, *hit};
    }
    return best;
}

std::vector<double> World::heightsM(std::span<const geo::Geodetic> places, double spacingM) {
    std::vector<double> heights(places.size());
    std::ranges::transform(surfaceAt(places, spacingM), heights.begin(), &SurfaceHeight::heightM);
    return heights;
}

PickedPoint World::pick(const geo::Geodetic& place) {
    const SurfaceHeight surface = surfaceAt({&place, 1})[0];
    PickedPoint picked{.place = {place.latDeg, place.lonDeg, surface.heightM}, .surface = surface};
    std::optional<FileHit> onFile;
    if (!std::isnan(place.heightM) && cloudSurface_ == CloudSurface::Top) {
        // A wall stands at the edge of what its file covers.
        constexpr double besideFileM = 2;
        const double withinM =
            modelOf(surface) != nullptr ? INFINITY : std::fmin(std::abs(place.heightM - surface.heightM), besideFileM);
        onFile = nearestOnFiles(geo::toEcef(place), withinM);
    }
    if (onFile) {
        picked.place = geo::toGeodetic(onFile->hit.point);
        const auto resolutionM = static_cast<float>(files_[onFile->layer]->model().spacingM);
        picked.surface = {{picked.place.heightM, resolutionM}, onFile->layer};
    } else if (modelOf(surface) != nullptr) {
        if (const auto hit = files_[surface.layer]->nearest(geo::toEcef(picked.place), INFINITY)) {
            onFile = {surface.layer, *hit};
            picked.factsDistanceM = hit->distanceM;
        }
    }
    if (onFile) {
        picked.model = &files_[onFile->layer]->model();
        picked.facts = files_[onFile->layer]->factsOf(onFile->hit);
    }
    return picked;
}

std::optional<double> World::castAtFiles(Ray ray) {
    std::optional<double> distanceM;
    for (const auto& file : files_) {
        if (!blocksRays(&file->model())) continue;
        // An end that lies on a cloud lies within its points' spheres.
        const double clearM = touchM + (file->model().isCloud() ? 2 * file->model().spacingM : 0);
        const Ray inner{ray.at(clearM), ray.direction, ray.lengthM - 2 * clearM};
        const std::optional<ModelHit> hit = file->cast(inner, closingRadiusScale, Spheres::HangingBelow);
        if (hit) distanceM = std::min(hit->distanceM + clearM, distanceM.value_or(INFINITY));
    }
    return distanceM;
}

std::optional<size_t> World::firstStepUnderground(const Ray& ray, double fromM, double stepM, size_t steps,
                                                  LineOfSight& lineOfSight) {
    std::vector<geo::Geodetic> places(steps + 1);
    for (size_t i = 0; i <= steps; ++i) places[i] = geo::toGeodetic(ray.at(fromM + static_cast<double>(i) * stepM));
    const std::vector<SurfaceHeight> ground = surfaceAt(places);
    for (size_t i = 0; i <= steps; ++i) {
        lineOfSight.tally.add(ground[i], std::max(stepM, 1e-9));
        if (blocksRays(modelOf(ground[i]))) continue;
        const bool lacksData = std::isnan(ground[i].heightM);
        lineOfSight.lackedData |= lacksData;
        if (places[i].heightM < (lacksData ? 0 : ground[i].heightM) - touchM) return i;
    }
    return std::nullopt;
}

void World::castAtTerrain(const Ray& ray, LineOfSight& lineOfSight) {
    constexpr double stretchM = 2000;
    constexpr double mostSteps = 40'000;
    constexpr size_t finerSteps = 256;
    // Edits may stand on the highest ground.
    constexpr double ceilingM = 1.2 * terrain::highestGroundM;
    for (double fromM = 0; fromM < ray.lengthM;) {
        const geo::Geodetic start = geo::toGeodetic(ray.at(fromM));
        if (start.heightM > ceilingM + stretchM) {
            fromM += start.heightM - ceilingM;
            continue;
        }
        const double lengthM = std::min(stretchM, ray.lengthM - fromM);
        const double steps = std::ceil(std::clamp(2 * lengthM / finestM(start, lengthM), 8.0, mostSteps));
        const double stepM = lengthM / steps;
        if (const auto step = firstStepUnderground(ray, fromM, stepM, static_cast<size_t>(steps), lineOfSight)) {
            fromM += std::max(static_cast<double>(*step) - 1, 0.0) * stepM;
            const size_t finer =
                firstStepUnderground(ray, fromM, stepM / finerSteps, finerSteps, lineOfSight).value_or(finerSteps);
            lineOfSight.hit = ray.at(fromM + static_cast<double>(finer) * stepM / finerSteps);
            return;
        }
        fromM += lengthM;
    }
}

LineOfSight World::cast(const Ray& ray) {
    LineOfSight lineOfSight;
    const std::optional<double> onFileM = castAtFiles(ray);
    if (onFileM) lineOfSight.hit = ray.at(*onFileM);
    castAtTerrain({ray.origin, ray.direction, onFileM.value_or(ray.lengthM)}, lineOfSight);
    return lineOfSight;
}

double World::distanceToTerrainM(const glm::dvec3& point, double withinM) {
    constexpr size_t candidates = 8;
    using Found = std::pair<double, geo::Geodetic>;
    const auto nearestIn = [&](const SiteGrid& grid, size_t count) {
        std::vector<geo::Geodetic> places = grid.places();
        const std::vector<SurfaceHeight> heights = surfaceAt(places, grid.reach > 4 ? grid.cellM / 2 : 0);
        std::vector<Found> found;
        for (size_t i = 0; i < places.size(); ++i) {
            places[i].heightM = heights[i].heightM;
            if (modelOf(heights[i]) == nullptr && !std::isnan(places[i].heightM))
                found.emplace_back(glm::distance(geo::toEcef(places[i]), point), places[i]);
        }
        count = std::min(count, found.size());
        std::ranges::partial_sort(found, found.begin() + static_cast<ptrdiff_t>(count), {}, &Found::first);
        found.resize(count);
        return found;
    };
    // The nearest ground lies within that circle. A grid over it finds the neighbourhoods, and finer ones the point.
    const geo::Geodetic place = geo::toGeodetic(point);
    const double radiusM = std::min(withinM, widestSiteM);
    const SiteGrid whole =
        SiteGrid::around(SitePlan(place), radiusM, std::min(finestM(place, radiusM) / 2, radiusM / 16), 300);
    for (Found best : nearestIn(whole, candidates)) {
        for (int round = 1; round <= 4; ++round) {
            const std::vector<Found> finer = nearestIn({SitePlan(best.second), whole.cellM / std::pow(4, round), 4}, 1);
            if (finer.empty()) break;
            best = finer[0];
            withinM = std::min(withinM, best.first);
        }
    }
    return withinM;
}

std::optional<double> World::clearanceM(const glm::dvec3& point) {
    const geo::Geodetic place = geo::toGeodetic(point);
    const SurfaceHeight top = surfaceAt({&place, 1})[0];
    const std::optional<FileHit> onFile = nearestOnFiles(point, INFINITY);
    if (std::isnan(top.heightM) && !onFile) return std::nullopt;
    double distanceM = onFile ? onFile->hit.distanceM : INFINITY;
    if (modelOf(top) == nullptr) distanceM = std::fmin(distanceM, std::abs(place.heightM - top.heightM));
    if (distanceM > 0 && !terrain().isEmpty()) distanceM = distanceToTerrainM(point, distanceM);

    // Under a roof or a tree is not under the ground.
    const auto liesBeneath = [&](const auto& file) {
        return file->cast({point, -geo::upAt(place), 30e3}, greatestRadiusScale).has_value();
    };
    const bool isUnderground = place.heightM < top.heightM && std::ranges::none_of(files_, liesBeneath);
    return isUnderground ? -distanceM : distanceM;
}

}  // namespace geodrape::analysis
