#include "geo/geo_volume.hpp"

#include <catch2/catch.hpp>

#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::geo;

TEST_CASE("a volume and a box each hold the other's points") {
    test::Random random(1);
    for (int round = 0; round < 2000; ++round) {
        const Geodetic centre{random.between(-90, 90), random.between(-180, 180), random.between(-500, 9000)};
        const glm::dvec3 halfSize(random.logBetween(1, 1e6), random.logBetween(1, 1e6), random.logBetween(1, 1e4));
        const OrientedBox solid{toEcef(centre), round % 2 == 0 ? enuAxes(centre) : glm::dmat3(1), halfSize};
        const GeoVolume volume = GeoVolume::around(solid);
        const glm::dvec3 point = solid.corners()[random.below(8)];
        const Geodetic place = toGeodetic(point);
        CAPTURE(round);
        REQUIRE((place.latDeg >= volume.box.southDeg && place.latDeg <= volume.box.northDeg));
        REQUIRE(std::fmod(place.lonDeg - volume.box.westDeg + 720, 360) <= volume.box.widthDeg());
        REQUIRE((place.heightM >= volume.lowestM - 1e-6 && place.heightM <= volume.highestM + 1e-6));
        REQUIRE(volume.enclosure().distanceTo(point) < 1e-6);
    }
}
