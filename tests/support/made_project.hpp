#pragma once

#include "scene/project/project.hpp"
#include "terrain/delta_grid.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::test {

/// Raises the whole block of the edit grid that contains `place` by `heightM`.
inline void lift(terrain::DeltaGrid& edits, const geo::Geodetic& place, int level, float heightM) {
    terrain::DeltaGrid::Heights deltasM;
    deltasM.fill(heightM);
    edits.add(terrain::HeightBlockId::containing(terrain::toFace(upAt(place)), level), deltasM);
}

/// What tests/data/project-1/site.geodrape holds, with its files in this folder. No value in it is a default.
inline scene::Project madeProject(const std::string& folder) {
    scene::Project project{.view = {geo::Camera{{47.005, 11.01, 2500}, 20, -50, 40}, scene::ViewMode::Tilted, 40}};
    project.appearance = {.background = scene::Rgb{10, 20, 30},
                          .relief = {1.5F, true, 120, 35, 0.7F, 0.3F, true, 0.1F, true, {-50, 900}, true, 2100}};
    const models::HandPlacement hand{{47.012, 11.012, 510}, 30, {1, -2}, 2.5, glm::dvec3(5, 5, 0)};
    project.files = {{.name = "Shed",
                      .paths = {folder + "/scans/shed.obj"},
                      .placing = {.origin = geo::Geodetic{47.01, 11.01, 500}, .up = models::UpAxis::Z, .hand = hand},
                      .colouring = scene::Colouring{scene::ColourMode::Solid, {200, 100, 50}, 0.25F},
                      .hiddenClasses = std::bitset<256>().set(7).set(255),
                      .showWithheld = true},
                     {.name = "Pegs",
                      .paths = {folder + "/scans/pegs.xyz"},
                      .placing = {.crs = "EPSG:32632",
                                  .heights = models::HeightDatum::Ellipsoid,
                                  .zUnitM = 0.3048,
                                  .offset = glm::dvec3(652000, 5208000, 0),
                                  .northingFirst = false},
                      .columns = "_,x,y,z",
                      .visible = false,
                      .colouring = scene::Colouring{scene::ColourMode::Height},
                      .hiddenClasses = std::bitset<256>(),
                      .showWithheld = false}};
    project.maps = {{.location = "builtin", .settings = "maxzoom=2", .opacity = 0.8F},
                    {.location = "demo", .visible = false, .opacity = 1}};
    project.terrains = {{.location = folder + "/ground.asc", .settings = "crs=EPSG:4326", .adds = false}};
    vectors::VectorStyle style =
        vectors::parseStyle(R"({"ignore": "sheds", "classes": [{"match": {"layer": "paths", "!kind": "a|b"},
        "shape": "line", "colour": ["#f80", "#840"], "width": {"100": 6, "5000": 1.5}, "casing": "white",
        "dashes": [4, 2], "within": 9000, "flat": true}], "labels": [{"text": "ref", "icon": "pin", "bold": true}]})",
                            "");
    style.classes.resize(2);
    style.allowsOverrides = false;
    project.vectors = {{.location = folder + "/paths.geojson",
                        .opacity = 0.5F,
                        .fallbackCrs = "EPSG:4326",
                        .byNight = true,
                        .parts = vectors::VectorParts{.labels = false},
                        .style = std::make_shared<vectors::VectorStyle>(style)}};
    project.bookmarks = {{"Süd \"gate\" 100%", {{47, 11, 900}, 350, -20, 40}}, {"Above", {{47.01, 11.01, 4000}}}};
    const std::vector<geo::Geodetic> corners{{47.01, 11.01, NAN}, {47.011, 11.01, 512.25}, {47.011, 11.012, NAN}};
    for (int i = 0; i <= static_cast<int>(analysis::Measurement::Kind::Route); ++i) {
        const auto kind = static_cast<analysis::Measurement::Kind>(i);
        const std::vector<geo::Geodetic> points(corners.begin(),
                                                corners.begin() + analysis::factsOf(kind).fewestPoints);
        project.measurements.push_back(
            {{kind, points, i != 5, 2, 10, 250, 12, i == 3 ? 505 : std::optional<double>()}, i != 2});
    }
    const auto edits = std::make_shared<terrain::DeltaGrid>();
    lift(*edits, {47.01, 11.01}, 20, 12.5F);
    lift(*edits, {47.01, 11.01}, 24, -0.25F);
    project.edits = edits;
    return project;
}

}  // namespace geodrape::test
