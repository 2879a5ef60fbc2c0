#include "analysis/world.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <utility>

#include "terrain/sources/height_source.hpp"

namespace geodrape {
namespace {

/// A line may end this deep in a surface, or this near to one.
constexpr double touchM = 0.02;

}  // namespace

void World::set(const WorldState& state) {
    probe_.setTerrain(state.terrain);
    std::vector<std::unique_ptr<ModelSurface>> before = std::exchange(files_, {});
    for (const PlacedModel& model : state.models) {
        const auto same =
            std::ranges::find_if(before, [&](const auto& file) { return file && file->model() == model; });
        files_.push_back(same != before.end() ? std::move(*same) : std::make_unique<ModelSurface>(model));
    }
}

double World::finestM(const Geodetic& place, double radiusM) const {
    const GeoBox box = GeoBox::at(place).grownBy(radiusM);
    double leastM = std::min(terrain().finestPixelM(box), terrain().finestEditM(box));
    for (const auto& file : files_) {
        if (file->model().bounds.overlaps(box)) leastM = std::min(leastM, file->model().spacingM);
    }
    return leastM;
}

std::optional<World::FileHit> World::fileFromAbove(const Geodetic& place) {
    progress_.throwIfCancelled();
    std::optional<FileHit> top;
    for (const auto& file : files_) {
        const std::optional<ModelHit> hit = file->fromAbove(place);
        if (hit && (!top || hit->distanceM < top->hit.distanceM)) top = {file.get(), *hit};
    }
    return top;
}

std::optional<World::FileHit> World::nearestOnFiles(const glm::dvec3& point, double withinM) {
    std::optional<FileHit> best;
    for (const auto& file : files_) {
        if (const auto hit = file->nearest(point, best ? best->hit.distanceM : withinM)) best = {file.get(), *hit};
    }
    return best;
}

std::vector<SurfaceHeight> World::surfaceAt(std::span<const Geodetic> places, double spacingM) {
    std::vector<SurfaceHeight> found(places.size());
    std::vector<Geodetic> uncovered;
    for (size_t i = 0; i < places.size(); ++i) {
        if (const auto top = fileFromAbove(places[i])) {
            found[i] = {toGeodetic(top->hit.point).heightM, &top->surface->model()};
        } else {
            uncovered.push_back(places[i]);
        }
    }
    const std::vector<double> ground = terrainM(uncovered, spacingM);
    size_t next = 0;
    for (SurfaceHeight& height : found) {
        if (height.model == nullptr) height.heightM = ground[next++];
    }
    return found;
}

std::vector<double> World::heightsM(std::span<const Geodetic> places, double spacingM) {
    std::vector<double> heights(places.size());
    std::ranges::transform(surfaceAt(places, spacingM), heights.begin(), &SurfaceHeight::heightM);
    return heights;
}

PickedPoint World::pick(const Geodetic& place) {
    std::optional<FileHit> onFile = fileFromAbove(place);
    const Geodetic onGround{place.latDeg, place.lonDeg, onFile ? NAN : terrainM({&place, 1})[0]};
    if (!std::isnan(place.heightM)) {
        // A wall stands at the edge of what its file covers.
        constexpr double besideFileM = 2;
        const double withinM =
            onFile ? onFile->hit.distanceM : std::fmin(std::abs(place.heightM - onGround.heightM), besideFileM);
        if (auto nearest = nearestOnFiles(toEcef(place), withinM)) onFile = nearest;
    }
    if (!onFile) return {onGround};
    // A ray passes beside a cloud's point.
    const FileHit exact = nearestOnFiles(onFile->hit.point, INFINITY).value_or(*onFile);
    return {toGeodetic(exact.hit.point), &exact.surface->model(), exact.surface->factsOf(exact.hit)};
}

std::optional<double> World::castAtFiles(Ray ray) {
    std::optional<double> distanceM;
    for (const auto& file : files_) {
        // An end that lies on a cloud lies within its balls.
        const double clearM =
            touchM + (file->model().tree->kind() == ModelKind::Cloud ? 2 * file->model().spacingM : 0);
        const Ray inner{ray.at(clearM), ray.direction, ray.lengthM - 2 * clearM};
        const std::optional<ModelHit> hit = file->cast(inner, closingFatness);
        if (hit) distanceM = std::min(hit->distanceM + clearM, distanceM.value_or(INFINITY));
    }
    return distanceM;
}

std::optional<size_t> World::firstStepUnderground(const Ray& ray, double fromM, double stepM, size_t steps,
                                                  Sighting& sighting) {
    std::vector<Geodetic> places(steps + 1);
    for (size_t i = 0; i <= steps; ++i) places[i] = toGeodetic(ray.at(fromM + static_cast<double>(i) * stepM));
    const std::vector<double> groundM = terrainM(places);
    for (size_t i = 0; i <= steps; ++i) {
        const bool lacksData = std::isnan(groundM[i]);
        const bool isUnder = places[i].heightM < (lacksData ? 0 : groundM[i]) - touchM;
        if ((!isUnder && (!lacksData || sighting.lackedData)) || fileFromAbove(places[i])) continue;
        sighting.lackedData |= lacksData;
        if (isUnder) return i;
    }
    return std::nullopt;
}

void World::castAtTerrain(const Ray& ray, Sighting& sighting) {
    constexpr double stretchM = 2000;
    constexpr double mostSteps = 40'000;
    constexpr size_t finerSteps = 256;
    // Edits may stand on the highest ground.
    constexpr double ceilingM = 1.2 * highestGroundM;
    for (double fromM = 0; fromM < ray.lengthM;) {
        const Geodetic start = toGeodetic(ray.at(fromM));
        if (start.heightM > ceilingM + stretchM) {
            fromM += start.heightM - ceilingM;
            continue;
        }
        const double lengthM = std::min(stretchM, ray.lengthM - fromM);
        const double steps = std::ceil(std::clamp(2 * lengthM / finestM(start, lengthM), 8.0, mostSteps));
        const double stepM = lengthM / steps;
        if (const auto step = firstStepUnderground(ray, fromM, stepM, static_cast<size_t>(steps), sighting)) {
            fromM += std::max(static_cast<double>(*step) - 1, 0.0) * stepM;
            const size_t finer =
                firstStepUnderground(ray, fromM, stepM / finerSteps, finerSteps, sighting).value_or(finerSteps);
            sighting.hit = ray.at(fromM + static_cast<double>(finer) * stepM / finerSteps);
            return;
        }
        fromM += lengthM;
    }
}

Sighting World::cast(const Ray& ray) {
    Sighting sighting;
    const std::optional<double> onFileM = castAtFiles(ray);
    if (onFileM) sighting.hit = ray.at(*onFileM);
    castAtTerrain({ray.origin, ray.direction, onFileM.value_or(ray.lengthM)}, sighting);
    return sighting;
}

double World::distanceToTerrainM(const glm::dvec3& point, double withinM) {
    constexpr size_t candidates = 8;
    using Found = std::pair<double, Geodetic>;
    const auto nearestIn = [&](const SiteGrid& grid, size_t count) {
        std::vector<Geodetic> places = grid.places();
        const std::vector<SurfaceHeight> heights = surfaceAt(places, grid.reach > 4 ? grid.cellM / 2 : 0);
        std::vector<Found> found;
        for (size_t i = 0; i < places.size(); ++i) {
            places[i].heightM = heights[i].heightM;
            if (heights[i].model == nullptr && !std::isnan(places[i].heightM))
                found.emplace_back(glm::distance(toEcef(places[i]), point), places[i]);
        }
        count = std::min(count, found.size());
        std::ranges::partial_sort(found, found.begin() + static_cast<ptrdiff_t>(count), {}, &Found::first);
        found.resize(count);
        return found;
    };
    // The nearest ground lies within that circle. A grid over it finds the neighbourhoods, and finer ones the point.
    const Geodetic place = toGeodetic(point);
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
    const Geodetic place = toGeodetic(point);
    const SurfaceHeight top = surfaceAt({&place, 1})[0];
    const std::optional<FileHit> onFile = nearestOnFiles(point, INFINITY);
    if (std::isnan(top.heightM) && !onFile) return std::nullopt;
    double distanceM = onFile ? onFile->hit.distanceM : INFINITY;
    if (top.model == nullptr) distanceM = std::fmin(distanceM, std::abs(place.heightM - top.heightM));
    if (distanceM > 0 && !terrain().isEmpty()) distanceM = distanceToTerrainM(point, distanceM);

    // Under a roof or a tree is not under the ground.
    const auto liesBeneath = [&](const auto& file) {
        return file->cast({point, -upAt(place), 30e3}, 3 * closingFatness).has_value();
    };
    const bool isUnderground = place.heightM < top.heightM && std::ranges::none_of(files_, liesBeneath);
    return isUnderground ? -distanceM : distanceM;
}

}  // namespace geodrape
