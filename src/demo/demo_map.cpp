#include <algorithm>
#include <array>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec4.hpp>

#include "demo/demo.hpp"
#include "demo/island.hpp"
#include "demo/lettering.hpp"

namespace geodrape::demo {
namespace {

using MapColour = glm::dvec3;

constexpr MapColour sea{150, 196, 220};
constexpr MapColour sand{246, 234, 196};
constexpr MapColour meadow{208, 230, 184};
constexpr MapColour park{182, 222, 164};
constexpr MapColour paving{236, 232, 224};
constexpr MapColour contour{150, 150, 100};
constexpr MapColour footpath{250, 240, 220};
constexpr MapColour kerb{176, 170, 164};
constexpr MapColour street{255, 255, 255};
constexpr MapColour mainRoad{252, 208, 140};
constexpr MapColour roof{214, 190, 174};
constexpr MapColour wall{170, 144, 128};
constexpr MapColour textColour{40, 44, 52};

/// The map's sea fades into the world map's over this distance.
constexpr double seaRadiusM = 160e3;

/// One pixel of the map, painted from the bottom up.
class MapPixel {
public:
    explicit MapPixel(double sizeM) : sizeM_(sizeM) {}

    double sizeM() const { return sizeM_; }
    const MapColour& colour() const { return colour_; }
    void mix(const MapColour& colour, double share) { colour_ += (colour - colour_) * share; }
    /// Paints a shape with an anti-aliased edge, given the signed distance to it.
    void fill(const MapColour& colour, double distanceM, double opacity = 1) {
        mix(colour, opacity * std::clamp(0.5 - distanceM / sizeM_, 0.0, 1.0));
    }

private:
    double sizeM_;
    MapColour colour_ = sea;
};

class MapPainter {
public:
    MapPainter() {
        for (const char* name :
             {"Harbour Street", "Market Street", "Mill Lane", "Chart Row", "Beacon Road", "Tide Way"}) {
            streetNames_.push_back({Lettering(name, 14), Lettering(name, 28), Lettering(name, 56)});
        }
    }

    std::optional<formats::Image> operator()(const geo::TileId& tile) const {
        const double mapWidthM = geo::equatorLengthM * std::cos(geo::toRadians(island::origin.latDeg));
        const double texel = 1.0 / tile.tilesAcross() / geo::tileSizePx;
        const glm::dvec3 origin = geo::toEcef(island::origin);
        const glm::dmat3 axes = geo::enuAxes(island::origin);
        const auto planOf = [&](int x, int y) {
            const glm::dvec2 onMap =
                (glm::dvec2(tile.x, tile.y) * double{geo::tileSizePx} + glm::dvec2(x, y) + 0.5) * texel;
            const glm::dvec3 local =
                (geo::toEcef({geo::mercatorLatDeg(onMap.y), geo::mercatorLonDeg(onMap.x), 0}) - origin) * axes;
            // The far side of the Earth is not the island.
            return local.z > -seaRadiusM ? glm::dvec2(local) : glm::dvec2(geo::equatorRadiusM);
        };

        formats::Image image(geo::tileSizePx, geo::tileSizePx);
        for (int y = 0; y < geo::tileSizePx; ++y) {
            const glm::dvec2 west = planOf(0, y);
            const glm::dvec2 east = planOf(geo::tileSizePx - 1, y);
            for (int x = 0; x < geo::tileSizePx; ++x) {
                // Along a row of a small tile, the plan is as good as linear.
                const glm::dvec2 position =
                    tile.zoom > 6 ? glm::mix(west, east, x / (geo::tileSizePx - 1.0)) : planOf(x, y);
                MapPixel pixel(texel * mapWidthM);
                paint(position, pixel);
                const double opacity = 1 - glm::smoothstep(seaRadiusM / 3, seaRadiusM, glm::length(position));
                storeLittle(image.pixel(x, y), glm::vec<4, uint8_t>(glm::dvec4(pixel.colour(), 255 * opacity) + 0.5));
            }
        }
        return image;
    }

private:
    void paint(const glm::dvec2& position, MapPixel& pixel) const {
        const double toLandM = island::distanceToLand(position);
        if (toLandM < pixel.sizeM()) {
            pixel.fill(sand, toLandM);
            pixel.fill(meadow, toLandM + 22);
            if (glm::distance(position, island::hillCentre) < island::parkRadiusM) paintPark(position, pixel);
            paintTown(position, pixel);
        }
        if (pixel.sizeM() > 3 && pixel.sizeM() < 600) {
            const glm::dvec2 offsetPx = (position - glm::dvec2(0, -900)) / pixel.sizeM() + glm::dvec2(0, 14);
            pixel.mix(textColour, islandName_.coverageAt(offsetPx));
        }
    }

    void paintPark(const glm::dvec2& position, MapPixel& pixel) const {
        constexpr double intervalM = 5;
        pixel.mix(park, 1);
        const double heightM = island::groundHeightM(position);
        const double slope = std::hypot(island::groundHeightM(position + glm::dvec2(1, 0)) - heightM,
                                        island::groundHeightM(position + glm::dvec2(0, 1)) - heightM);
        if (heightM > intervalM / 2) {
            pixel.fill(contour, std::abs(std::remainder(heightM, intervalM)) / (slope + 1e-3) - pixel.sizeM() / 2, 0.5);
        }
        const double toPathM = island::distanceToFootpath(position) - 2;
        pixel.fill(kerb, toPathM - pixel.sizeM() * 0.7);
        pixel.fill(footpath, toPathM);
        if (pixel.sizeM() < 3) {
            pixel.mix(textColour,
                      hillName_.coverageAt((position - island::hillCentre + glm::dvec2(0, 34)) / pixel.sizeM()));
        }
    }

    void paintTown(const glm::dvec2& position, MapPixel& pixel) const {
        const double toTownM = island::distanceToTown(position);
        const glm::dvec2 onGrid = island::toGrid(position);
        pixel.fill(island::isSquare(onGrid) ? park : paving, toTownM);
        if (const auto house = island::houseOnPlot(onGrid)) {
            pixel.fill(wall, house->distanceTo(onGrid));
            pixel.fill(roof, house->distanceTo(onGrid) + std::min(pixel.sizeM(), 1.0));
        }

        const glm::dvec2 crossing = glm::round(onGrid / island::cityBlockSizeM);
        const glm::dvec2 offset = onGrid - crossing * island::cityBlockSizeM;
        const double toStreetM = std::max(std::min(std::abs(offset.x) - 3.5, std::abs(offset.y) - 6), toTownM);
        const double toMainRoadM = std::min(std::abs(toTownM), std::max(std::abs(onGrid.y), toTownM + 6)) - 6.5;
        pixel.fill(kerb, std::min(toStreetM, toMainRoadM) - std::min(pixel.sizeM(), 1.5));
        pixel.fill(street, toStreetM);
        pixel.fill(mainRoad, toMainRoadM);

        // Each city block's street has a name in its middle. Every other name is left out where they would collide.
        const double cityBlock = std::floor(onGrid.x / island::cityBlockSizeM.x);
        const glm::dvec2 labelOnGrid = glm::dvec2(cityBlock + 0.5, crossing.y) * island::cityBlockSizeM;
        const bool crowded = pixel.sizeM() > 1.2 || (pixel.sizeM() > 0.6 && std::fmod(cityBlock + crossing.y, 2) != 0);
        if (crowded || std::abs(offset.y) > 9 || island::distanceToTown(island::fromGrid(labelOnGrid)) > -45) return;
        // From zoom 18 on a name keeps its size on the ground, so that zooms blend without a double image.
        constexpr double zoom18PixelM = 0.48;
        const int finer = std::clamp(static_cast<int>(std::lround(std::log2(zoom18PixelM / pixel.sizeM()))), 0, 2);
        const Lettering& name = streetNames_[static_cast<size_t>(crossing.y + 600) % streetNames_.size()].at(finer);
        pixel.mix(textColour,
                  name.coverageAt((onGrid - labelOnGrid) / std::max(pixel.sizeM(), std::ldexp(zoom18PixelM, -finer))));
    }

    /// Each name in three sizes.
    std::vector<std::array<Lettering, 3>> streetNames_;
    Lettering hillName_{"Beacon Hill", 18};
    Lettering islandName_{"Demo Island", 20};
};

}  // namespace

tiles::MapInfo demoMapInfo() {
    const geo::Geodetic& at = island::origin;
    return {"Demo map",
            "Demo Island is invented: its map and scan are generated",
            3,
            22,
            geo::GeoBox{at.lonDeg - 2, at.latDeg - 1.5, at.lonDeg + 2, at.latDeg + 1.5},
            geo::GeoBox{at.lonDeg - 0.01, at.latDeg - 0.01, at.lonDeg + 0.01, at.latDeg + 0.01}};
}

tiles::TilePainter demoMapPainter() {
    return MapPainter();
}

}  // namespace geodrape::demo
