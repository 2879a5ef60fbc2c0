#include "tiles/tile_selector.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>
#include <queue>
#include <utility>

#include "tiles/zoom_rule.hpp"

namespace geodrape::tiles {
namespace {

constexpr double unseen = -1000;

/// The extent of the tiles taken at one zoom.
class ZoomWindow {
public:
    /// Takes the tile if all still fit.
    bool admit(const geo::TileId& tile) {
        if (!first_) first_ = tile;
        const int across = static_cast<int>(tile.tilesAcross());
        const int eastward = static_cast<int>(tile.x) - static_cast<int>(first_->x);
        const glm::ivec2 offset((eastward + across + across / 2) % across - across / 2,
                                static_cast<int>(tile.y) - static_cast<int>(first_->y));
        const glm::ivec2 low = glm::min(low_, offset);
        const glm::ivec2 high = glm::max(high_, offset);
        if (high.x - low.x >= windowTiles || high.y - low.y >= windowTiles) return false;
        low_ = low;
        high_ = high;
        return true;
    }

private:
    std::optional<geo::TileId> first_;
    glm::ivec2 low_{0};
    glm::ivec2 high_{0};
};

/// The outer rows of tiles are stretched to the poles.
geo::GeoBox groundOf(const geo::TileId& tile) {
    geo::GeoBox ground = tile.bounds();
    if (tile.y == 0) ground.northDeg = 90;
    if (tile.y == tile.tilesAcross() - 1) ground.southDeg = -90;
    return ground;
}

/// The same volumes, with none across 180 degrees.
std::vector<geo::GeoVolume> cutAtDateLine(std::vector<geo::GeoVolume> volumes) {
    for (size_t i = 0, count = volumes.size(); i < count; ++i) {
        if (volumes[i].box.westDeg <= volumes[i].box.eastDeg) continue;
        volumes.push_back(volumes[i]);
        volumes[i].box.eastDeg = 180;
        volumes.back().box.westDeg = -180;
    }
    return volumes;
}

TileBoundsCache::Ground shapeOf(const geo::GeoVolume& volume) {
    return {volume, volume.enclosure(),
            std::cos(geo::toRadians(std::clamp(0.0, volume.box.southDeg, volume.box.northDeg)))};
}

struct Candidate {
    geo::TileId tile;
    /// The finest zoom that a pixel on it asks for.
    double zoomAsked = unseen;
    /// The surfaces that reach over it.
    std::vector<uint32_t> surfaces;

    /// By how many zooms its parent is too coarse.
    double need() const { return zoomAsked - (tile.zoom - 1); }
    bool operator<(const Candidate& other) const {
        return need() != other.need() ? need() < other.need() : other.tile < tile;
    }
};

class Walk {
public:
    Walk(const SelectionInput& input, TileBoundsCache& grounds)
        : input_(input),
          grounds_(grounds),
          view_(input.view),
          surfaces_(cutAtDateLine(input.surfaces)),
          cornerCosine_(glm::dot(view_.ray({0, 0}), view_.forward())),
          floorM_(input.relief ? std::min(input.relief->volumeOver({}).lowestM, 0.0) : 0) {}

    TileSelection run() {
        Candidate world{{}, geo::finestZoom, std::vector<uint32_t>(surfaces_.size())};
        std::iota(world.surfaces.begin(), world.surfaces.end(), 0U);
        if (input_.globe || !surfaces_.empty()) consider({}, world);

        TileSelection selection;
        std::array<ZoomWindow, geo::finestZoom + 1> windows;
        while (!waiting_.empty()) {
            const Candidate next = waiting_.top();
            waiting_.pop();
            if (!windows[next.tile.zoom].admit(next.tile)) continue;
            const size_t slots = std::ranges::count_if(input_.maps, [&](auto& map) { return map.has(next.tile); });
            if (selection.slots + slots > input_.maxSlots) {
                selection.zoomShortfall = next.need();
                break;
            }
            selection.slots += slots;
            selection.tiles.push_back(next.tile);
            if (next.tile.zoom == geo::finestZoom) continue;
            for (unsigned quadrant = 0; quadrant < 4; ++quadrant) consider(next.tile.child(quadrant), next);
        }
        return selection;
    }

private:
    void consider(const geo::TileId& tile, const Candidate& parent) {
        if (std::ranges::none_of(input_.maps, [&](const MapCoverage& map) { return map.leadsTo(tile); })) return;
        const TileBoundsCache::Ground& ground = grounds_.under(tile);
        Candidate candidate{tile};
        if (input_.globe)
            candidate.zoomAsked = finestZoomAsked(ground, input_.relief ? leastFileSlant : leastGlobeSlant);
        if (const auto files = clipSurfaces(ground.volume.box, parent.surfaces, candidate.surfaces)) {
            candidate.zoomAsked = std::max(candidate.zoomAsked, finestZoomAsked(shapeOf(*files), leastFileSlant));
        }
        candidate.zoomAsked = std::min(candidate.zoomAsked, parent.zoomAsked);
        // However far away the Earth is, its pixels ask for zoom 0.
        if (tile.zoom == 0) candidate.zoomAsked = std::max(candidate.zoomAsked, 0.0);
        if (candidate.need() > 0) waiting_.push(std::move(candidate));
    }

    /// One volume around the parts of the surfaces that are over this ground. Lists those surfaces in `over`.
    std::optional<geo::GeoVolume> clipSurfaces(const geo::GeoBox& ground, std::span<const uint32_t> indices,
                                               std::vector<uint32_t>& over) const {
        geo::Box all;
        for (const uint32_t index : indices) {
            const geo::GeoVolume& surface = surfaces_[index];
            const geo::Box part{{std::max(surface.box.westDeg, ground.westDeg),
                                 std::max(surface.box.southDeg, ground.southDeg), surface.lowestM},
                                {std::min(surface.box.eastDeg, ground.eastDeg),
                                 std::min(surface.box.northDeg, ground.northDeg), surface.highestM}};
            if (part.min.x > part.max.x || part.min.y > part.max.y) continue;
            all.include(part);
            over.push_back(index);
        }
        if (all.empty()) return std::nullopt;
        return geo::GeoVolume{{all.min.x, all.min.y, all.max.x, all.max.y}, all.min.z, all.max.z};
    }

    /// An upper bound on the zoom that any pixel on the volume asks for.
    double finestZoomAsked(const TileBoundsCache::Ground& ground, double leastSlant) const {
        const geo::GeoVolume& volume = ground.volume;
        const geo::OrientedBox& solid = ground.solid;
        const double eyeM = view_.camera().eye.heightM;
        const double distanceM =
            std::max({solid.distanceTo(view_.eye()), eyeM - volume.highestM, volume.lowestM - eyeM, 0.01});
        if (!view_.frustumIntersects(solid) ||
            (input_.globe && view_.behindHorizon(distanceM, volume.highestM, floorM_)))
            return unseen;

        const double depthM =
            std::max(view_.depthOf(solid.centre) - solid.halfExtentAlong(view_.forward()), distanceM * cornerCosine_);
        // Distance times slant is the eye's height over the ground's tangent plane, which tips away with distance.
        const double overM = eyeM - volume.lowestM;
        const double tippedM = std::max(distanceM * distanceM - overM * overM, 0.0) / (2.02 * geo::equatorRadiusM);
        const double planeM = std::max(overM - tippedM, volume.highestM - eyeM);
        const double farthestM = depthM / cornerCosine_;
        const double slant = std::clamp(planeM / farthestM, leastSlant, 1.0);

        return zoomForFootprint(pixelFootprintM(depthM, farthestM, slant, view_.focalPx()), ground.cosLat,
                                input_.texelPx);
    }

    const SelectionInput& input_;
    TileBoundsCache& grounds_;
    const geo::View& view_;
    std::vector<geo::GeoVolume> surfaces_;
    /// Of the angle between the view's axis and its corners.
    double cornerCosine_;
    double floorM_;
    std::priority_queue<Candidate> waiting_;
};

}  // namespace

void TileBoundsCache::setRelief(const std::shared_ptr<const GroundExtent>& relief) {
    constexpr size_t mostKnown = 12'000;
    if (known_.size() > mostKnown) known_.clear();
    if (std::exchange(relief_, relief) != relief) ++version_;
}

const TileBoundsCache::Ground& TileBoundsCache::under(const geo::TileId& tile) {
    Ground& ground = known_[tile];
    if (ground.version == version_) return ground;
    const bool isNew = ground.version == 0;
    const geo::GeoBox box = isNew ? groundOf(tile) : ground.volume.box;
    const geo::GeoVolume volume = relief_ ? relief_->volumeOver(box) : geo::GeoVolume{box, 0, 0};
    if (isNew || volume != ground.volume) ground = shapeOf(volume);
    ground.version = version_;
    return ground;
}

TileSelection selectTiles(const SelectionInput& input, TileBoundsCache& grounds) {
    grounds.setRelief(input.relief);
    return Walk(input, grounds).run();
}

TileSelection selectTiles(const SelectionInput& input) {
    TileBoundsCache grounds;
    return selectTiles(input, grounds);
}

}  // namespace geodrape::tiles
