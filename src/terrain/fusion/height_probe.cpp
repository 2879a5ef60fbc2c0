#include "terrain/fusion/height_probe.hpp"

#include <algorithm>
#include <map>

#include "terrain/cube.hpp"
#include "terrain/fusion/height_reader.hpp"

namespace geodrape::terrain {
namespace {

/// Places within a square of this many pixels a side are read together.
constexpr double groupPx = 200;

}  // namespace

HeightProbe::HeightProbe(const Terrain& terrain, JobPool& workers, net::Network& network, const Progress& progress)
    : progress_(progress), jobs_({workers, network, [this] { signal_.raise(); }}) {
    jobs_.setTerrain(terrain);
}

void HeightProbe::setTerrain(const Terrain& terrain) {
    jobs_.setTerrain(terrain);
    problems_.clear();
}

bool HeightProbe::advanceAndWait(std::span<HeightJob* const> unfinished) {
    progress_.throwIfCancelled();
    const HeightStatus status = jobs_.advance(unfinished, cacheBytes_);
    // Stale tiles are revalidated on the side, and are no reason to wait.
    if (status.busy && !unfinished.empty()) {
        signal_.wait(0.1);
        return true;
    }
    for (const std::string& problem : status.problems) {
        if (std::ranges::count(problems_, problem) == 0) problems_.push_back(problem);
    }
    return false;
}

template <class Height, class PixelM, class Read>
std::vector<Height> HeightProbe::readInGroups(std::span<const geo::Geodetic> places, const PixelM& pixelM,
                                              const Read& read) {
    std::map<uint64_t, std::vector<size_t>> groups;
    for (size_t i = 0; i < places.size(); ++i) {
        const double sideM = groupPx * pixelM(places[i]);
        const auto depth =
            static_cast<int>(std::clamp<double>(std::ceil(std::log2(cellM(0) / sideM)), 0, finestLevel - rootLevel));
        groups[HeightBlockId::containing(toFace(upAt(places[i])), rootLevel + depth).key()].push_back(i);
    }
    std::vector<HeightWork<std::vector<Height>>> works;
    for (const auto& [key, indices] : groups) {
        std::vector<geo::Geodetic> near;
        for (const size_t index : indices) near.push_back(places[index]);
        works.emplace_back([near = std::move(near), read](HeightReader& reader) { return read(reader, near); });
    }
    const std::vector<std::optional<std::vector<Height>>> results = run(std::move(works));
    std::vector<Height> heights(places.size());
    auto result = results.begin();
    for (const auto& [key, indices] : groups) {
        const std::optional<std::vector<Height>>& found = *result++;
        for (size_t i = 0; found && i < indices.size(); ++i) heights[indices[i]] = (*found)[i];
    }
    return heights;
}

std::vector<double> HeightProbe::heightsM(std::span<const geo::Geodetic> places, double spacingM) {
    const std::vector<FusedHeight> fused = readInGroups<FusedHeight>(
        places,
        [&](const geo::Geodetic& place) { return std::max(terrain().finestPixelM(geo::GeoBox::at(place)), spacingM); },
        [spacingM](HeightReader& reader, std::span<const geo::Geodetic> near) { return reader.read(near, spacingM); });
    std::vector<double> heights(places.size());
    std::ranges::transform(fused, heights.begin(), &FusedHeight::heightM);
    return heights;
}

std::vector<LayerHeight> HeightProbe::exactHeights(size_t input, std::span<const geo::Geodetic> places,
                                                   double spacingM) {
    const HeightSource& source = *terrain().inputs.at(input).source;
    return readInGroups<LayerHeight>(
        places,
        [&](const geo::Geodetic& place) { return std::max(source.pixelM(source.maxZoom, place.latDeg), spacingM); },
        [input, spacingM](HeightReader& reader, std::span<const geo::Geodetic> near) {
            return reader.readExactly(input, near, spacingM);
        });
}

}  // namespace geodrape::terrain
