#include "scene/streaming/cutout_finder.hpp"

#include <algorithm>
#include <cmath>

#include "models/stream/even_sample.hpp"
#include "terrain/fusion/height_reader.hpp"

namespace geodrape::scene {
namespace {

constexpr size_t footprintSampleCount = 40'000;

std::shared_ptr<const terrain::ModelFootprint> footprintOf(std::span<const glm::dvec3> points,
                                                           const models::Placement& placement) {
    std::vector<glm::dvec3> placed;
    placed.reserve(points.size());
    for (const glm::dvec3& point : points) {
        const glm::dvec3 onEarth(placement.toEarth * glm::dvec4(point, 1));
        // A stray point must not dig a pit.
        if (placement.trimmedBounds.distanceTo(onEarth) <= 0.02 * placement.trimmedBounds.halfSize.z + 0.5)
            placed.push_back(onEarth);
    }
    return terrain::ModelFootprint::under(placed);
}

std::optional<double> measureOverGroundM(const terrain::ModelFootprint& footprint, terrain::HeightReader& reader) {
    const std::vector<geo::Geodetic>& floor = footprint.floorPoints();
    const std::vector<terrain::FusedHeight> ground = reader.read(floor, footprint.cellM() / 2);
    std::vector<double> gapsM;
    for (size_t i = 0; i < floor.size(); ++i) {
        if (!std::isnan(ground[i].heightM)) gapsM.push_back(floor[i].heightM - ground[i].heightM);
    }
    if (gapsM.empty()) return std::nullopt;
    std::ranges::sort(gapsM);
    return gapsM[gapsM.size() / 2];
}

/// The width of the slope around a cut-out. It is a power of two, so that a new measurement seldom changes it.
double slopeWidthM(const terrain::ModelFootprint& footprint, double overGroundM) {
    return std::exp2(std::ceil(std::log2(std::max({4 * footprint.cellM(), -3 * overGroundM, 4.0}))));
}

}  // namespace

void CutoutFinder::advance(Entry& entry, const models::Model& model, bool terrainChanged) {
    if (entry.tree != model.tree || entry.projection != model.placement.projection) {
        entry.tree = model.tree;
        entry.projection = model.placement.projection;
        JobPool& pool =
            model.tree->isRemote() ? services_.network.remoteChunkJobs() : services_.network.blockingIoJobs();
        entry.sampling = runAsync(pool, services_.wake(), [tree = entry.tree, projection = entry.projection] {
            try {
                return models::sampleEvenly(*tree, *projection, footprintSampleCount);
            } catch (const InputError&) {
                // The file's own stream reports it.
                return std::vector<glm::dvec3>();
            }
        });
    }
    if (isReady(entry.sampling)) {
        entry.points = entry.sampling.get();
        entry.toEarth.reset();
    }
    const bool moved = !entry.sampling.valid() && entry.toEarth != model.placement.toEarth;
    if (moved) {
        entry.toEarth = model.placement.toEarth;
        entry.footprint = footprintOf(entry.points, model.placement);
    }
    if (moved || terrainChanged) entry.measuring.reset();
    if ((moved || terrainChanged) && entry.footprint && !terrain_.inputs.empty()) {
        entry.measuring.emplace([footprint = entry.footprint](terrain::HeightReader& reader) {
            return measureOverGroundM(*footprint, reader);
        });
    }
    if (!entry.measuring) return;
    if (const auto outcome = entry.measuring->take(); outcome && outcome->value) entry.overGroundM = *outcome->value;
    if (entry.measuring->isFinished()) entry.measuring.reset();
}

std::vector<terrain::TerrainCutout> CutoutFinder::update(const Scene& scene, const terrain::Terrain& terrain,
                                                         bool evenWithoutTerrain) {
    const bool terrainChanged = std::exchange(terrain_, terrain) != terrain;
    std::map<LayerId, Entry> before = std::exchange(entries_, {});
    std::vector<terrain::TerrainCutout> cutouts;
    for (const FileLayer& file : scene.files) {
        if ((terrain.isEmpty() && !evenWithoutTerrain) || !file.visible || !file.model.placement.known) continue;
        Entry& entry = entries_[file.id] = std::move(before[file.id]);
        advance(entry, file.model, terrainChanged);
        if (entry.footprint)
            cutouts.push_back({entry.footprint, slopeWidthM(*entry.footprint, entry.overGroundM.value_or(0))});
    }
    return cutouts;
}

std::vector<terrain::HeightJob*> CutoutFinder::jobs() {
    std::vector<terrain::HeightJob*> all;
    for (auto& [id, entry] : entries_) {
        if (entry.measuring) all.push_back(&*entry.measuring);
    }
    return all;
}

bool CutoutFinder::busy() const {
    return std::ranges::any_of(entries_, [](const auto& pair) { return pair.second.sampling.valid(); });
}

std::map<LayerId, double> CutoutFinder::heightsOverGroundM() const {
    std::map<LayerId, double> heights;
    for (const auto& [id, entry] : entries_) {
        if (entry.overGroundM) heights[id] = *entry.overGroundM;
    }
    return heights;
}

}  // namespace geodrape::scene
