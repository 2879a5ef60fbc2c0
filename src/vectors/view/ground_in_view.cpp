#include "vectors/view/ground_in_view.hpp"

#include <glm/geometric.hpp>

#include "geo/geo_volume.hpp"
#include "vectors/feature_set.hpp"
#include "vectors/render_tile.hpp"

namespace geodrape::vectors {
namespace {

/// Coarser tiles are so curved that they are divided further for the cells.
constexpr int flatZoom = 7;

class QuadtreeWalk {
public:
    QuadtreeWalk(const DisplayView& display, const DrapeSurfaces& surfaces, double roofsM, double coarsening)
        : display_(display), view_(display.view), surfaces_(surfaces), roofsM_(roofsM), coarsening_(coarsening) {
        const geo::Geodetic& eye = view_.camera().eye;
        seen_.foot = geo::toMercator(std::clamp(eye.latDeg, -geo::mercatorEdgeDeg, geo::mercatorEdgeDeg), eye.lonDeg);
        seen_.foot.x -= std::floor(seen_.foot.x);
        clearanceM_ = std::max(std::abs(eye.heightM - surfaces.heightM(seen_.foot)) / 2, 0.5);
        cornerCosine_ = glm::dot(view_.ray({0, 0}), view_.forward());
    }

    GroundInView run() {
        for (const int wrap : {-1, 0, 1}) visit({{}, wrap}, true);
        std::ranges::sort(renderTiles_);
        for (const auto& [distanceM, renderTile] : renderTiles_) seen_.renderTiles.push_back(renderTile);
        return std::move(seen_);
    }

private:
    /// Returns whether any part of the tile is visible.
    bool visit(const WrappedTile& at, bool needsRenderTile) {
        const geo::TileId tile = at.tile;
        const Rect square = squareOf(tile);
        const double westOfFoot = seen_.foot.x - at.wrap - square.min.x;
        if (westOfFoot <= -0.5 || westOfFoot - square.size().x >= 0.5) return false;
        const std::optional<HeightSpan> span = surfaces_.spanOver(tile);
        if (!span) return false;
        // The map's edge rows are stretched to the poles.
        geo::GeoBox bounds = tile.bounds();
        if (tile.y == 0 && tile.zoom < flatZoom) bounds.northDeg = 90;
        if (tile.y + 1 == tile.tilesAcross() && tile.zoom < flatZoom) bounds.southDeg = -90;
        const geo::OrientedBox ground = geo::GeoVolume{bounds, span->lowestM, span->highestM}.enclosure();
        const double groundM = std::max(ground.distanceTo(view_.eye()), clearanceM_);
        const double sideM = square.size().x * mapWidthM(std::clamp(0.5, square.min.y, square.max.y));
        const double depthM =
            std::max(view_.depthOf(ground.centre) - ground.halfExtentAlong(view_.forward()), groundM * cornerCosine_);
        const double reliefM = span->highestM - span->lowestM;
        const double slant =
            (std::abs(glm::dot(view_.eye() - ground.centre, ground.axes[2])) + ground.halfSize.z) / groundM;
        const double distanceM = display_.styleDistanceM(depthM, tile.zoom < flatZoom ? 1 : slant);

        const HeightSpan withRoofs{span->lowestM, span->highestM + roofsM_};
        const geo::OrientedBox solid =
            roofsM_ > 0 ? geo::GeoVolume{bounds, withRoofs.lowestM, withRoofs.highestM}.enclosure() : ground;
        if (!view_.frustumIntersects(solid) ||
            view_.behindHorizon(solid.distanceTo(view_.eye()), withRoofs.highestM, surfaces_.floorM))
            return false;

        // Its size on screen, with 1 for the largest that a render tile may be.
        const double size = nearestDistanceM(tile) / distanceM;
        const bool isRenderTile = needsRenderTile && size <= coarsening_;
        const double largestCell = tile.zoom < flatZoom || !surfaces_.hasGlobe ? 0.15 : reliefM > sideM / 8 ? 0.5 : 1;
        bool isSeen = false;
        if (size > largestCell || (needsRenderTile && !isRenderTile)) {
            for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
                isSeen |= visit({tile.child(quadrant), at.wrap}, needsRenderTile && !isRenderTile);
            }
        } else {
            seen_.cells.push_back({at, withRoofs});
            isSeen = true;
        }
        if (isRenderTile && isSeen) renderTiles_.emplace_back(groundM, at);
        return isSeen;
    }

    const DisplayView& display_;
    const geo::View& view_;
    const DrapeSurfaces& surfaces_;
    double roofsM_;
    double coarsening_;
    double clearanceM_;
    double cornerCosine_;
    GroundInView seen_;
    std::vector<std::pair<double, WrappedTile>> renderTiles_;
};

}  // namespace

GroundInView findGroundInView(const DisplayView& display, const DrapeSurfaces& surfaces, double roofsM,
                              double coarsening) {
    return QuadtreeWalk(display, surfaces, roofsM, coarsening).run();
}

}  // namespace geodrape::vectors
