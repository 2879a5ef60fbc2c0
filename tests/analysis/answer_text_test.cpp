#include "analysis/answer_text.hpp"

#include <catch2/catch.hpp>

using namespace geodrape;
using namespace geodrape::analysis;
using Unit = Figure::Unit;

TEST_CASE("large numbers are grouped, and take a larger unit too") {
    const auto shown = [](double value, Unit unit, bool feet = false) {
        return formatFigure({.value = value, .unit = unit}, feet);
    };
    CHECK(shown(5'477'500, Unit::Area) == "5,477,500 m² (5.48 km²)");
    CHECK(shown(54'775, Unit::Area) == "54,775 m² (5.48 ha)");
    CHECK(shown(547.75, Unit::Area) == "547.75 m²");
    CHECK(shown(-126'100, Unit::Volume) == "-126,100 m³");
    CHECK(shown(-0.001, Unit::Volume) == "0.00 m³");
    CHECK(shown(1234.5, Unit::Length) == "1,234.50 m");
    CHECK(shown(8093.7128, Unit::Area, true) == "87,120 ft² (2.00 acres)");
    CHECK(shown(76.455486, Unit::Volume, true) == "2,700 ft³ (100.00 yd³)");
    CHECK(shown(45.5125, Unit::Bearing) == "45.5125° (45°30'45\")");
    CHECK(shown(NAN, Unit::Area) == "no data");
    CHECK(formatBriefly({.value = 54'775.0, .unit = Unit::Area}, false) == "5.48 ha");
}

TEST_CASE("an answer names its sources and its warnings, in text and in JSON") {
    const Answer answer{.sources = {{"dsm.tif", 0.9999}, {"world", 0.0001}}, .notes = {"Two\nlines {}."}};
    CHECK(answerText(answer, false) == "Sources: dsm.tif over 99.9%; world under 0.1%\nWarning: Two lines {}.\n");
    CHECK(answerJson(answer, false) ==
          R"({"sources":[{"name":"dsm.tif","share":0.9999},{"name":"world","share":0.0001}],)"
          R"("warnings":["Two\nlines {}."]})"
          "\n");
}

TEST_CASE("no text of a CSV is a formula") {
    for (const std::string start : {"=", "+", "-", "@", "\t=", "\r="})
        CHECK_THAT(csvText(start + "A1"), Catch::StartsWith("\"'"));
    CHECK(csvText("a\",=A1") == "\"a\"\",=A1\"");
}
