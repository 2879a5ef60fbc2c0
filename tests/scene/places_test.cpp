#include "scene/places/places.hpp"

#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "scene/camera/view_modes.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::scene;

TEST_CASE("a place is read as people write it") {
    const std::string text = GENERATE(
        as<std::string>(), "-33.9, 151.225", "-33.9 151.225", " (-33.9;151.225) ", "−33.9,+151.225", "-33,9 151,225",
        "-33,9, 151,225", "-33.9, 151.225, 58 m", "33.9S 151.225E", "33.9° S, 151.225° E", "s33.9 e151.225",
        "151.225E 33.9S", "33°54'00\"S 151°13'30\"E", "33° 54′ 0″ S, 151° 13′ 30″ E", "33º54’S 151º13’30''E",
        "S 33° 54.0' E 151° 13.5'", "33 54 S 151 13 30 E", "-33 54 0 151 13 30", "-33:54 151:13:30E",
        "33d54m0sS 151d13m30sE", "33-54-00S 151-13-30E", "-33 54, 151 13.5",
        "33 deg 54 min South, 151 deg 13.5 min East", "lon: 151.225 lat: -33.9", "-33.9/-208.775",
        "33.900000° S   151.225000° E    height 3.20 m", "https://www.openstreetmap.org/#map=15/-33.9/151.225&layers=C",
        "openstreetmap.org/way/5?mlat=-33.9&mlon=151.225#map=9/1/2", "http://osm.org/?lat=-33.9&lon=151.225&zoom=4",
        "https://www.google.com/maps/place/X/@-33.9,151.225,15z/data=1", "https://maps.example.com/?q=-33.9%2C151.225",
        "geo:-33.9,151.225,58;u=35", "GEO:0,0?q=-33.9,151.225(Here)");
    CAPTURE(text);
    const TypedPlace place = parseTypedPlace(text);
    CHECK(place.latDeg == Approx(-33.9).margin(1e-9).epsilon(0));
    CHECK(place.lonDeg == Approx(151.225).margin(1e-9).epsilon(0));
}

TEST_CASE("a link gives its zoom, and a small angle keeps its sign") {
    CHECK(parseTypedPlace("https://www.openstreetmap.org/#map=15/1/2").zoom == 15);
    CHECK(parseTypedPlace("geo:1,2?z=7").zoom == 7);
    CHECK_FALSE(parseTypedPlace("48,16").zoom);
    CHECK(parseTypedPlace("48,16").lonDeg == 16);
    CHECK(parseTypedPlace("51°30' -0°30'").lonDeg == -0.5);
    const TypedPlace london = parseTypedPlace("https://osm.org/go/0EEQjE--");
    CHECK(london.latDeg == Approx(51.511).margin(0.001));
    CHECK(london.lonDeg == Approx(0.055).margin(0.002));
    CHECK(london.zoom == 9);
}

TEST_CASE("what is no place is refused") {
    const std::string text =
        GENERATE(as<std::string>(), "", "Vienna", "48.2", "48°12'", "48 12N", "151.2, -33.9", "48N 16S", "48°75' 16°",
                 "-48S 16E", "1,2,3,4", "1e5 2", "nan, nan", "48 16 900", "https://www.openstreetmap.org/node/123",
                 "geo:0,0?q=Vienna", "geo:1,2;crs=moon", "https://osm.org/#map=3/95/10");
    CAPTURE(text);
    CHECK_THROWS_AS(parseTypedPlace(text), InputError);
}

TEST_CASE("going to a place shows it in the middle, at the link's scale") {
    Scene scene;
    Viewport viewport;
    const TypedPlace place = GENERATE(TypedPlace{60, 179.9999, 15}, TypedPlace{-90, 0}, TypedPlace{10, -70, 1});
    scene.camera = aimAtPlace(scene, viewport, place);
    CHECK(glm::distance(viewport.view(scene).project(toEcef({place.latDeg, place.lonDeg})), {640, 360}) < 1);
    if (place.zoom == 15) CHECK(scene.camera.eye.heightM / viewport.view(scene).focalPx() == Approx(2.39).epsilon(0.2));
}

TEST_CASE("a bookmark outlasts a change of exaggeration or of the view's mode") {
    Scene scene{.camera = {{47, 11, 3000}, 30, -90}};
    Viewport viewport;
    scene.appearance.relief.exaggeration = 2;
    CHECK(bookmarkView(scene, viewport).camera.eye.heightM == 1500);
    CHECK(cameraAt(bookmarkView(scene, viewport), scene) == scene.camera);
    scene.viewMode = ViewMode::Flat;
    scene.camera = constrainToViewMode(scene.camera, scene, viewport);
    CHECK(bookmarkView(scene, viewport).camera.eye.heightM == Approx(1500));
    scene.bookmarks = {{"View 2"}};
    CHECK(bookmarkView(scene, viewport).name == "View 3");
}

TEST_CASE("a tour rests at each bookmark in turn, and stops when the user moves") {
    Scene scene{.camera = {{0, 0, 1e6}}, .bookmarks = {{"a", {{47, 11, 900}, 10, -30}}, {"b", {{-20, -170, 50}}}}};
    Viewport viewport;
    Tour tour(scene, viewport);
    tour.start();
    std::vector<Camera> rests;
    for (int step = 0; tour.goal() && step < 1000; ++step) {
        const Camera before = scene.camera;
        tour.advance(0.5, false);
        if (scene.camera == before && (rests.empty() || rests.back() != before)) rests.push_back(before);
    }
    CHECK(rests == std::vector{scene.bookmarks[0].camera, scene.bookmarks[1].camera});
    CHECK_FALSE(tour.goal());

    tour.loops = true;
    tour.start();
    for (int leg = 0; leg < 3; ++leg) tour.advance(100, false);
    CHECK(tour.goal() == 1);
    tour.advance(1, true);
    CHECK_FALSE(tour.goal());
}
