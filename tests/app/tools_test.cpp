#include <fmt/core.h>

#include <filesystem>

#include "app/on_screen.hpp"
#include "support/made_terrain.hpp"

using namespace geodrape;
using namespace geodrape::scene;
using Catch::Contains;
using test::eventually;

namespace {

/// Ground at 500 m with a ridge of 40 m, seen from so high that a pixel is a metre. The ridge runs down the window's
/// column 600, from row 200 to row 400. The top of a spike as high shows at 505, 459.
struct Surveying : test::OnScreen {
    static double ground(double latDeg, double lonDeg) {
        const glm::dvec2 at((lonDeg - 11) * 76056, (latDeg - 47) * 111171);
        const bool onRidge = std::abs(at.x - 199.6) < 9.5 && std::abs(at.y) < 100;
        return onRidge || (std::abs(at.x - 98.9) < 3.8 && std::abs(at.y + 150.1) < 5.5) ? 540 : 500;
    }

    Surveying() { startAndRest({"--terrain", terrain, "--camera", "47,11,1224.26,0,-90"}); }

    std::string copied() const {
        press("ctrl+c");
        test::Process paste({"xclip", "-o", "-selection", "clipboard"}, home, display);
        paste.wait();
        return paste.output();
    }
    double figure(const std::string& label) const {
        std::string text = "\n" + copied();
        std::erase(text, ',');
        INFO(text);
        const size_t at = text.find("\n" + label + ": ");
        REQUIRE(at != std::string::npos);
        return std::stod(text.substr(at + label.size() + 3));
    }
    std::string exported(const std::string& name) const {
        press("ctrl+e");
        xdo({"type", home.path(name)});
        xdo({"key", "Return"});
        REQUIRE(eventually([&] { return std::filesystem::exists(home.path(name)); }));
        rest();
        return std::string(asText(openFile(home.path(name))->readAll()));
    }

    std::string terrain =
        home.write("ridge.asc", test::asciiGrid(ground, 10.994, 46.994, 5e-5, 240)) + "#crs=EPSG:4326";
};

}  // namespace

TEST_CASE_METHOD(Surveying, "a point, a distance, an area and a volume are measured with the mouse") {
    press("i");
    click(700, 300);
    CHECK(figure("Height") == Approx(500));
    useMouseAt(700, 300,
               {"mousedown", "1", "mousemove", "650", "300", "mousemove", "590", "300", "mousemove", "611", "300",
                "mouseup", "1"});
    CHECK(figure("Height") == Approx(540));
    press("Delete");

    press("l");
    for (const auto& [x, y] : {std::pair(420, 150), {450, 190}, {450, 290}, {500, 500}}) click(x, y);
    press("BackSpace");
    press("Return");
    CHECK(figure("Length (ellipsoid)") == Approx(150).margin(0.2));

    press("r");
    for (const auto& [x, y] : {std::pair(480, 450), {580, 450}, {580, 500}, {580, 500}}) click(x, y);
    CHECK(figure("Area (ellipsoid)") == Approx(2500).margin(5));

    press("v");
    for (const auto& [x, y] : {std::pair(550, 170), {680, 170}, {680, 430}, {550, 430}}) click(x, y);
    press("Return");
    CHECK(figure("Cut") == Approx(19 * 200 * 40).epsilon(0.02));
}

TEST_CASE_METHOD(Surveying, "a profile, a sight, a viewshed and a route are made with the mouse, and exported") {
    press("h");
    click(500, 300);
    click(700, 300);
    press("Return");
    CHECK(figure("Highest") == Approx(540));
    CHECK_THAT(exported("profile.csv"), Catch::StartsWith("distance_m,height_m") && Contains(",540.000,"));

    press("o");
    click(500, 250);
    click(700, 250);
    CHECK_THAT(copied(), Contains("Visible: no"));

    press("t");
    click(520, 340);
    click(680, 340);
    CHECK(figure("Length (ellipsoid)") == Approx(2 * std::hypot(70, 62) + 20).epsilon(0.08));
    CHECK_THAT(exported("route.geojson"), Contains("LineString"));

    const Rgb before = colourAt(700, 370);
    press("u");
    click(540, 280);
    CHECK(colourAt(480, 200)[1] > 90);
    CHECK(colourAt(700, 370)[0] < before[0] - 30);
    CHECK_THAT(exported("seen.tif"), Catch::StartsWith("II"));
}

TEST_CASE_METHOD(Surveying, "each brush shapes the ground under the mouse, and the keys undo, redo and walk") {
    const auto stroke = [&](int fromX, int toX, int y) {
        useMouseAt(fromX, y, {"mousedown", "1", "mousemove", std::to_string(toX), std::to_string(y), "mouseup", "1"});
    };
    press("i");
    click(505, 459);
    press("x");
    click(505, 459);
    CHECK(figure("Height") == Approx(545).margin(0.1));
    press("ctrl+z");
    CHECK(figure("Height") == Approx(540));
    press("ctrl+y");
    CHECK_THAT(exported("edited.tif"), Catch::StartsWith("II"));
    press("x");
    click(505, 459);
    CHECK(figure("Height") == Approx(540).margin(0.1));

    // Smooth, flatten, remove spikes and grade each take the spike away.
    for (const auto& [fromX, toX, mostM] :
         {std::tuple(505, 505, 520), {440, 560, 501}, {505, 505, 503}, {440, 560, 501}}) {
        press("x");
        stroke(fromX, toX, 459);
        CHECK(figure("Height") < mostM);
        press("ctrl+z");
    }

    press("Escape");
    xdo({"mousemove", "500", "500"});
    press("k");
    // From eye height, the upper part of the picture is sky.
    CHECK(colourAt(500, 80)[2] > 200);
}
