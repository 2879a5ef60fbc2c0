#include "terrain/sea_level.hpp"

#include <algorithm>
#include <array>

#include "terrain/land_mask.hpp"

namespace geodrape::terrain {
namespace {

struct Depression {
    geo::GeoBox box;
    /// A little under its lowest ground or its lake's surface.
    double floorM;
};

/// Depressions deeper than inlandFloorM, or too near a coast for the land mask. The first that holds a place counts.
constexpr auto depressions = std::to_array<Depression>({
    {{35.2, 30.3, 35.8, 33.1}, -440},      // the Jordan valley
    {{42.2, 11.55, 42.49, 11.8}, -160},    // Lake Assal
    {{39.9, 13.0, 40.7, 14.7}, -160},      // Danakil
    {{40.7, 12.8, 41.3, 13.8}, -160},      // Lake Afrera
    {{88.0, 42.0, 91.0, 43.3}, -160},      // Turpan
    {{25.0, 28.5, 29.3, 30.6}, -140},      // Qattara and Siwa
    {{30.0, 28.9, 31.2, 29.7}, -65},       // Faiyum
    {{51.6, 43.2, 52.1, 43.8}, -140},      // Karagiye
    {{53.2, 42.6, 59.0, 43.3}, -85},       // Kaundy and Karynzharyk
    {{56.5, 40.3, 59.0, 42.6}, -85},       // Akdzhakaya
    {{46.0, 36.3, 55.0, 50.0}, -28},       // the Caspian
    {{-68.7, -49.8, -68.1, -49.3}, -110},  // San Julián
    {{-65.7, -40.5, -64.9, -40.1}, -80},   // Gualicho
    {{-64.1, -42.75, -63.7, -42.6}, -45},  // Valdés
    {{-117.4, 35.8, -116.5, 36.9}, -90},   // Death Valley
    {{-116.4, 32.0, -115.1, 33.9}, -80},   // the Salton Sink
    {{-72.0, 18.35, -71.3, 18.6}, -50},    // Enriquillo
    {{5.8, 33.5, 7.6, 34.6}, -45},         // Chott Melrhir
    {{19.4, 29.6, 20.0, 30.0}, -50},       // Ghuzayyil
    {{-13.0, 27.4, -12.7, 27.8}, -60},     // Tah
    {{4.3, 51.6, 7.2, 52.1}, -7},          // the polders of Holland, south to north
    {{4.65, 52.1, 7.2, 52.9}, -7},        {{5.45, 52.9, 8.6, 53.3}, -4},
    {{9.1, 53.5, 9.8, 54.05}, -4},       // the Elbe marshes
    {{-0.4, 52.2, 0.6, 52.75}, -4},      // the Fens
    {{11.7, 44.5, 12.25, 45.1}, -5},     // the Po delta
    {{18.9, 54.0, 19.5, 54.3}, -3},      // the Vistula delta
    {{-90.3, 29.85, -89.9, 30.03}, -4},  // New Orleans
    {{-121.8, 37.8, -121.3, 38.3}, -8},  // the Sacramento delta
});

/// Deep enough for all lesser depressions, and shallow enough for fjords, which the mask takes for land.
constexpr double inlandFloorM = -30;

}  // namespace

double withFlatSea(const geo::Geodetic& place) {
    if (!(place.heightM < 0)) return place.heightM;
    for (const auto& [box, floorM] : depressions) {
        if (box.contains(place)) return std::max(place.heightM, floorM);
    }
    return std::max(place.heightM, LandMask::builtIn().isInland(place) ? inlandFloorM : 0);
}

}  // namespace geodrape::terrain
