#include "ui/overlays/map_marks.hpp"

#include <catch2/catch.hpp>

using namespace geodrape;
using namespace geodrape::ui;

TEST_CASE("the scale bar is a round length, as long as fits") {
    const auto [metresPerPx, feet, label, lengthPx] = GENERATE(table<double, bool, std::string, double>({
        {1, false, "100 m", 100},
        {0.0004, false, "0.05 m", 125},
        {20, false, "2 km", 100},
        {40000, false, "5,000 km", 125},
        {6.096, true, "2,000 ft", 100},
        {16.09344, true, "1 mi", 100},
    }));
    const ScaleBar bar = chooseScaleBar(metresPerPx, 144, feet);
    CHECK(bar.label == label);
    CHECK(bar.lengthPx == Approx(lengthPx));
}
