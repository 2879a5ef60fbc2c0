#include "tiles/tile_selector.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>
#include <queue>

#include "tiles/zoom_rule.hpp"

namespace geodrape {
namespace {

constexpr double unseen = -1000;

/// The extent of the tiles taken at one zoom.
class ZoomWindow {
public:
    /// Takes the tile if all still fit.
    bool admit(const TileId& tile) {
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
    std::optional<TileId> first_;
    glm::ivec2 low_{0};
    glm::ivec2 high_{0};
};

/// The outer rows of tiles are stretched to the poles.
GeoBox groundOf(const TileId& tile) {
    GeoBox ground = tile.bounds();
    if (tile.y == 0) ground.northDeg = 90;
    if (tile.y == tile.tilesAcross() - 1) ground.southDeg = -90;
    return ground;
}

/// The same volumes, with none across 180 degrees.
std::vector<GeoVolume> cutAtDateLine(std::vector<GeoVolume> volumes) {
    for (size_t i = 0, count = volumes.size(); i < count; ++i) {
        if (volumes[i].box.westDeg <= volumes[i].box.eastDeg) continue;
        volumes.push_back(volumes[i]);
        volumes[i].box.eastDeg = 180;
        volumes.back().box.westDeg = -180;
    }
    return volumes;
}

struct Candidate {
    TileId tile;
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
    explicit Walk(const SelectionInput& input)
        : input_(input),
          view_(input.view),
          surfaces_(cutAtDateLine(input.surfaces)),
          cornerCosine_(glm::dot(view_.ray({0, 0}), view_.forward())),
          floorM_(input.relief ? std::min(input.relief->volumeOver({}).lowestM, 0.0) : 0) {}

    TileSelection run() {
        Candidate world{{}, finestZoom, std::vector<uint32_t>(surfaces_.size())};
        std::iota(world.surfaces.begin(), world.surfaces.end(), 0U);
        if (input_.globe || !surfaces_.empty()) consider({}, world);

        TileSelection selection;
        std::array<ZoomWindow, finestZoom + 1> windows;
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
            if (next.tile.zoom == finestZoom) continue;
            for (unsigned quadrant = 0; quadrant < 4; ++quadrant) consider(next.tile.child(quadrant), next);
        }
        return selection;
    }

private:
    void consider(const TileId& tile, const Candidate& parent) {
        if (std::ranges::none_of(input_.maps, [&](const MapCoverage& map) { return map.leadsTo(tile); })) return;
        const GeoBox ground = groundOf(tile);
        Candidate candidate{tile};
        if (input_.globe) {
            candidate.zoomAsked = input_.relief ? finestZoomAsked(input_.relief->volumeOver(ground), leastFileSlant)
                                                : finestZoomAsked({ground, 0, 0}, leastGlobeSlant);
        }
        if (const auto files = clipSurfaces(ground, parent.surfaces, candidate.surfaces)) {
            candidate.zoomAsked = std::max(candidate.zoomAsked, finestZoomAsked(*files, leastFileSlant));
        }
        candidate.zoomAsked = std::min(candidate.zoomAsked, parent.zoomAsked);
        // However far away the Earth is, its pixels ask for zoom 0.
        if (tile.zoom == 0) candidate.zoomAsked = std::max(candidate.zoomAsked, 0.0);
        if (candidate.need() > 0) waiting_.push(std::move(candidate));
    }

    /// One volume around the parts of the surfaces that are over this ground. Lists those surfaces in `over`.
    std::optional<GeoVolume> clipSurfaces(const GeoBox& ground, std::span<const uint32_t> indices,
                                          std::vector<uint32_t>& over) const {
        Box all;
        for (const uint32_t index : indices) {
            const GeoVolume& surface = surfaces_[index];
            const Box part{{std::max(surface.box.westDeg, ground.westDeg),
                            std::max(surface.box.southDeg, ground.southDeg), surface.lowestM},
                           {std::min(surface.box.eastDeg, ground.eastDeg),
                            std::min(surface.box.northDeg, ground.northDeg), surface.highestM}};
            if (part.min.x > part.max.x || part.min.y > part.max.y) continue;
            all.include(part);
            over.push_back(index);
        }
        if (all.empty()) return std::nullopt;
        return GeoVolume{{all.min.x, all.min.y, all.max.x, all.max.y}, all.min.z, all.max.z};
    }

    /// No less than the zoom that any pixel on the volume asks for.
    double finestZoomAsked(const GeoVolume& volume, double leastSlant) const {
        const OrientedBox solid = volume.enclosure();
        const double eyeM = view_.camera().eye.heightM;
        const double distanceM =
            std::max({solid.distanceTo(view_.eye()), eyeM - volume.highestM, volume.lowestM - eyeM, 0.01});
        if (!view_.sees(solid) || (input_.globe && view_.behindHorizon(distanceM, volume.highestM, floorM_)))
            return unseen;

        const double depthM =
            std::max(view_.depthOf(solid.centre) - solid.reach(view_.forward()), distanceM * cornerCosine_);
        // Distance times slant is the eye's height over the ground's tangent plane, which tips away with distance.
        const double overM = eyeM - volume.lowestM;
        const double tippedM = std::max(distanceM * distanceM - overM * overM, 0.0) / (2.02 * equatorRadiusM);
        const double planeM = std::max(overM - tippedM, volume.highestM - eyeM);
        const double farthestM = depthM / cornerCosine_;
        const double slant = std::clamp(planeM / farthestM, leastSlant, 1.0);

        const double latNearestEquatorDeg = std::clamp(0.0, volume.box.southDeg, volume.box.northDeg);
        return zoomForFootprint(pixelFootprintM(depthM, farthestM, slant, view_.focalPx()),
                                std::cos(toRadians(latNearestEquatorDeg)), input_.texelPx);
    }

    const SelectionInput& input_;
    const View& view_;
    std::vector<GeoVolume> surfaces_;
    /// Of the angle between the view's axis and its corners.
    double cornerCosine_;
    double floorM_;
    std::priority_queue<Candidate> waiting_;
};

}  // namespace

TileSelection selectTiles(const SelectionInput& input) {
    return Walk(input).run();
}

}  // namespace geodrape
