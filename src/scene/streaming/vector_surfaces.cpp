#include "scene/streaming/vector_surfaces.hpp"

#include "vectors/feature_set.hpp"

namespace geodrape::scene {

vectors::DrapeSurfaces DrawnSurfaces::surfaces() const {
    const terrain::HeightRange all = ground ? ground->range() : terrain::HeightRange{0, 0};
    vectors::DrapeSurfaces made{.hasGlobe = ground != nullptr,
                                .floorM = std::min<double>(all.lowestM * exaggeration - sinkM, 0)};
    made.groundM = [this, all](const glm::dvec2& mercator) {
        if (all.lowestM == all.highestM) return all.lowestM * exaggeration - sinkM;
        const geo::Geodetic place = vectors::placeAt(mercator);
        return ground->heightM(place.latDeg, place.lonDeg) * exaggeration - sinkM;
    };
    made.fileM = [this](const glm::dvec2& mercator) {
        std::optional<double> highestM;
        for (const auto& footprint : footprints) {
            if (const auto floorM = footprint->floorM(upAt(vectors::placeAt(mercator))))
                highestM = std::max(*floorM * exaggeration, highestM.value_or(-INFINITY));
        }
        return highestM;
    };
    made.spanOver = [this](geo::TileId tile) {
        vectors::HeightSpan span{INFINITY, -INFINITY};
        const geo::GeoBox bounds = tile.bounds();
        if (ground) {
            const terrain::HeightRange range = ground->rangeOver(bounds);
            span = {range.lowestM * exaggeration - sinkM, range.highestM * exaggeration - sinkM};
        }
        for (const geo::GeoVolume& volume : volumes) {
            if (!bounds.overlaps(volume.box)) continue;
            span = {std::min(span.lowestM, volume.lowestM), std::max(span.highestM, volume.highestM)};
        }
        return span.lowestM <= span.highestM ? std::optional(span) : std::nullopt;
    };
    // With no globe, nothing is behind the horizon.
    if (!ground) made.floorM = -geo::polarRadiusM;
    for (const geo::GeoVolume& volume : volumes) made.floorM = std::min(made.floorM, volume.lowestM);
    return made;
}

std::shared_ptr<const std::vector<glm::vec2>> BuildingFloors::of(
    const std::shared_ptr<const vectors::RenderTile>& renderTile, const DrawnSurfaces& drawn) {
    if (auto kept = spare_.extract(renderTile)) current_.insert(std::move(kept));
    Entry& entry = current_[renderTile];
    const vectors::DrapeSurfaces surfaces = drawn.surfaces();
    const auto groundM = [&](const glm::dvec2& place) { return surfaces.groundM(place) + drawn.sinkM; };
    const vectors::Rect square = vectors::squareOf(renderTile->tile);
    std::vector<double> probesM;
    for (const double y : {0.1, 0.5, 0.9}) {
        for (const double x : {0.1, 0.5, 0.9})
            probesM.push_back(groundM(square.min + square.size() * glm::dvec2(x, y)));
    }
    if (entry.probesM == probesM && entry.footprints == drawn.footprints) return entry.floors;

    std::vector<glm::vec2> floors;
    for (const auto& [bounds, heightM] : renderTile->buildings) {
        const glm::dvec2 reach = bounds.size() * 0.3;
        const std::array<glm::dvec2, 5> steps{{{0, 0}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
        const bool isOnFile = std::ranges::any_of(
            steps, [&](const glm::dvec2& step) { return surfaces.fileM(bounds.centre() + step * reach).has_value(); });
        floors.emplace_back(groundM(bounds.centre()), isOnFile ? 0 : heightM);
    }
    entry = {std::move(probesM), drawn.footprints, std::make_shared<const std::vector<glm::vec2>>(std::move(floors))};
    return entry.floors;
}

}  // namespace geodrape::scene
