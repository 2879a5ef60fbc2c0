#include "scene/project/project_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "formats/table/text_decoding.hpp"
#include "models/place/saved_placement.hpp"
#include "scene/project/style_mapping.hpp"
#include "terrain/delta_grid.hpp"

namespace geodrape::scene {
namespace {

constexpr auto storedViewModes =
    std::to_array<Named<ViewMode>>({{ViewMode::Flat, "2d"}, {ViewMode::Tilted, "2.5d"}, {ViewMode::Free, "3d"}});
constexpr auto storedColourModes = std::to_array<Named<ColourMode>>({{ColourMode::Own, "own"},
                                                                     {ColourMode::Height, "height"},
                                                                     {ColourMode::Intensity, "intensity"},
                                                                     {ColourMode::Class, "class"},
                                                                     {ColourMode::Solid, "solid"}});
constexpr auto storedModelKinds =
    std::to_array<Named<models::ModelKind>>({{models::ModelKind::Cloud, "cloud"}, {models::ModelKind::Mesh, "mesh"}});
constexpr auto storedSurfaces = std::to_array<Named<analysis::CloudSurface>>(
    {{analysis::CloudSurface::Top, "top"}, {analysis::CloudSurface::Ground, "ground"}});

constexpr int projectFormatVersion = 2;
constexpr const char* versionKey = "geodrape_project";
constexpr double largestProjectLengthM = 1e10;

auto numberInRange(Range<float> range) {
    return numberIn(range.least, range.most);
}

void mapPlace(const JsonNode& node, geo::Geodetic& place) {
    if (!node.reads()) place.lonDeg = std::remainder(place.lonDeg, 360);
    node.required("lat", place.latDeg, numberIn(-90, 90));
    node.required("lon", place.lonDeg, numberIn(-180, 180));
}

void mapCamera(const JsonNode& node, geo::Camera& camera) {
    if (!node.reads() && std::abs(camera.headingDeg) > 360) camera.headingDeg = std::remainder(camera.headingDeg, 360);
    mapPlace(node, camera.eye);
    node.required("height_m", camera.eye.heightM, numberIn(-1e7, largestProjectLengthM));
    node.field("heading_deg", camera.headingDeg, numberIn(-360, 360));
    node.field("pitch_deg", camera.pitchDeg, numberIn(-90, 90));
    node.field("fov_deg", camera.fovDeg, numberIn(0.1, 150));
}

void mapView(const JsonNode& node, ProjectView& view) {
    node.field("camera", view.camera, mapCamera);
    node.field("mode", view.mode, oneOf(storedViewModes));
    node.field("fov_deg", view.usualFovDeg, numberIn(1, 150));
}

void mapRgb(const JsonNode& node, Rgb& colour) {
    mapColour(node, colour);
}

void mapAppearance(const JsonNode& node, Appearance& appearance) {
    node.field("globe", appearance.globe, mapFlag);
    node.field("flat", appearance.flat, mapFlag);
    node.field("background", appearance.background, mapRgb);
    Relief& relief = appearance.relief;
    node.field("exaggeration", relief.exaggeration, numberInRange(Relief::exaggerationRange));
    node.field("sea_floor", relief.seaFloor, mapFlag);
    node.field("sun_azimuth_deg", relief.sunAzimuthDeg, numberInRange(Relief::sunAzimuthRange));
    node.field("sun_elevation_deg", relief.sunElevationDeg, numberInRange(Relief::sunElevationRange));
    node.field("shading", relief.shading, numberInRange(Relief::strengthRange));
    node.field("haze", relief.haze, numberInRange(Relief::strengthRange));
    node.field("contours", relief.contours, mapFlag);
    node.field("contour_m", relief.contourM, numberInRange(Relief::contourRange));
    node.field("tint", relief.tint, mapFlag);
    node.field("tint_low_m", relief.tintRangeM.x, numberInRange(Relief::tintRange));
    node.field("tint_high_m", relief.tintRangeM.y, numberInRange(Relief::tintRange));
    node.field("close_up", relief.closeUp, mapFlag);
    node.field("snow_line_m", relief.snowLineM, numberIn(-1e5, 1e5));
}

void mapPlacing(const JsonNode& node, models::PlacingOptions& placing) {
    std::string text = node.reads() ? "" : models::placingJson(placing);
    node.json(text);
    try {
        if (node.reads()) placing = models::parsePlacing(text);
    } catch (const InputError& error) {
        node.require(false, fmt::format("a placement, but {}", error.what()));
    }
}

void mapColouring(const JsonNode& node, Colouring& colouring) {
    node.field("paint", colouring.mode, oneOf(storedColourModes));
    node.field("solid", colouring.solid, mapRgb);
    node.field("map_share", colouring.mapShare, numberIn(0, 1));
}

void mapClasses(const JsonNode& node, std::bitset<256>& classes) {
    std::vector<double> numbers;
    for (size_t i = 0; i < classes.size(); ++i) {
        if (classes[i]) numbers.push_back(static_cast<double>(i));
    }
    listOf(numberIn(0, 255), 0, classes.size())(node, numbers);
    for (const double number : numbers) classes.set(static_cast<size_t>(number));
}

void mapName(const JsonNode& node, std::string& name) {
    node.text(name);
    node.require(!name.empty() && name.find('\0') == std::string::npos, "a name, a path or a URL");
}

void mapSite(const JsonNode& node, ProjectSite& site) {
    constexpr double largest = 1e16;
    node.required("crs", site.crs, mapText);
    node.required("x", site.near.x, numberIn(-largest, largest));
    node.required("y", site.near.y, numberIn(-largest, largest));
    node.field("z", site.near.z, numberIn(-largest, largest));
    node.field("radius_m", site.radiusM, numberIn(0, largest));
}

void mapFile(const JsonNode& node, ProjectFile& file) {
    static_assert(models::ModelKind::Cloud == models::ModelKind{0} && models::ModelKind::Mesh == models::ModelKind{1});
    node.field("name", file.name, mapText);
    node.field("demo", file.demo, oneOf(storedModelKinds));
    if (!file.demo) node.required("paths", file.paths, listOf(mapName, 1, 1'000'000));
    node.unlessEmpty("columns", file.columns, mapText);
    if (node.reads() || file.placing != models::PlacingOptions()) node.field("placement", file.placing, mapPlacing);
    node.field("visible", file.visible, mapFlag);
    node.field("colouring", file.colouring, mapColouring);
    node.field("hidden_classes", file.hiddenClasses, mapClasses);
    node.field("show_withheld", file.showWithheld, mapFlag);
}

void mapParts(const JsonNode& node, vectors::VectorParts& parts) {
    node.field("areas", parts.areas, mapFlag);
    node.field("lines", parts.lines, mapFlag);
    node.field("labels", parts.labels, mapFlag);
    node.field("buildings", parts.buildings, mapFlag);
}

void mapLayer(const JsonNode& node, ProjectLayer& layer) {
    node.required("source", layer.location, mapName);
    node.unlessEmpty("settings", layer.settings, mapText);
    node.field("visible", layer.visible, mapFlag);
    node.field("opacity", layer.opacity, numberIn(0, 1));
    node.field("adds", layer.adds, mapFlag);
    node.unlessEmpty("fallback_crs", layer.fallbackCrs, mapText);
    node.field("night", layer.byNight, mapFlag);
    node.field("parts", layer.parts, mapParts);
    if (node.reads() || layer.style) node.field("style", layer.style, mapVectorStyle);
}

void mapBookmark(const JsonNode& node, Bookmark& bookmark) {
    node.field("name", bookmark.name, mapText);
    node.required("camera", bookmark.camera, mapCamera);
}

void mapPoint(const JsonNode& node, geo::Geodetic& point) {
    mapPlace(node, point);
    if (node.reads()) point.heightM = NAN;
    if (node.reads() || !std::isnan(point.heightM))
        node.field("height_m", point.heightM, numberIn(-largestProjectLengthM, largestProjectLengthM));
}

void mapKind(const JsonNode& node, analysis::Measurement::Kind& kind) {
    std::string name(analysis::kindName(kind));
    node.text(name);
    const std::optional<analysis::Measurement::Kind> found = analysis::findKind(lowerCase(name));
    node.require(found.has_value(), "a kind of measurement, such as distance");
    kind = *found;
}

void mapMeasurement(const JsonNode& node, MeasurementItem& item) {
    analysis::Measurement& asked = item.measurement;
    node.required("kind", asked.kind, mapKind);
    const analysis::ToolFacts& facts = analysis::factsOf(asked.kind);
    const bool isOutline = analysis::hasOutline(asked.kind);
    const auto mapRing = listOf(mapPoint, facts.fewestPoints, isOutline ? mostOutlineCorners : facts.mostPoints);
    node.unlessEmpty("name", item.name, mapText);
    node.required("points", asked.points, mapRing);
    if (isOutline) node.unlessEmpty("more_rings", asked.moreRings, listOf(mapRing));
    if (node.reads() || asked.surface != analysis::CloudSurface::Top)
        node.field("surface", asked.surface, oneOf(storedSurfaces));
    node.field("visible", item.visible, mapFlag);
    node.field("on_surface", asked.onSurface, mapFlag);
    node.field("eye_m", asked.eyeM, numberIn(-largestProjectLengthM, largestProjectLengthM));
    node.field("target_m", asked.targetM, numberIn(-largestProjectLengthM, largestProjectLengthM));
    node.field("radius_m", asked.radiusM, numberIn(0, largestProjectLengthM));
    node.field("max_slope_deg", asked.maxSlopeDeg, numberIn(0, 90));
    node.field("base_m", asked.baseM, numberIn(-largestProjectLengthM, largestProjectLengthM));
}

/// A reader of format 1 skips the members that it does not know, and would give another answer without saying so.
bool needsFormat2(const MeasurementItem& item) {
    const analysis::Measurement& asked = item.measurement;
    constexpr size_t mostPointsOfFormat1 = 1000;
    return !asked.moreRings.empty() || asked.surface != analysis::CloudSurface::Top ||
           asked.points.size() > mostPointsOfFormat1;
}

void mapVersion(const JsonNode& node, const Project& project) {
    if (node.reads() && !node.has(versionKey)) throw InputError("it is JSON, but not a geodrape project");
    double version = std::ranges::any_of(project.measurements, needsFormat2) ? 2 : 1;
    node.required(versionKey, version, numberIn(1, 1e9));
    if (version > projectFormatVersion) {
        throw InputError(
            fmt::format("it is from a newer geodrape (format {:g}, and this one reads up to {}), and is "
                        "left as it is",
                        version, projectFormatVersion));
    }
}

void mapProject(const JsonNode& node, Project& project, Bytes& edits) {
    mapVersion(node, project);
    node.unlessEmpty("autosave_of", project.autosaveOf, mapText);
    node.field("keeps_keys", project.keepsKeys, mapFlag);
    node.field("view", project.view, mapView);
    node.field("appearance", project.appearance, mapAppearance);
    constexpr size_t mostLayers = 1000;
    node.field("files", project.files, listOf(mapFile));
    node.field("maps", project.maps, listOf(mapLayer, 0, maxMapLayers));
    node.field("terrain", project.terrains, listOf(mapLayer, 0, mostLayers));
    node.field("vectors", project.vectors, listOf(mapLayer, 0, mostLayers));
    node.field("bookmarks", project.bookmarks, listOf(mapBookmark));
    node.field("measurements", project.measurements, listOf(mapMeasurement));
    node.unlessEmpty("site", project.site, listOf(mapSite, 0, mostLayers));
    node.unlessEmpty("grid_crs", project.gridCrs, mapText);
    node.unlessEmpty("edits", edits, [](const JsonNode& member, Bytes& bytes) { member.bytes(bytes); });
}

}  // namespace

std::string projectJson(Project project) {
    Bytes edits = project.edits ? terrain::packEdits(*project.edits) : Bytes();
    return JsonNode::write([&](const JsonNode& root) { mapProject(root, project, edits); });
}

Project parseProject(ByteSpan file, std::string_view subject) {
    Project project;
    Bytes edits;
    try {
        JsonNode::read(formats::decodeText(file), [&](const JsonNode& root) { mapProject(root, project, edits); });
    } catch (const InputError& error) {
        throw InputError(subject, error.what());
    }
    if (!edits.empty()) project.edits = std::make_shared<terrain::DeltaGrid>(terrain::unpackEdits(edits, subject));
    return project;
}

}  // namespace geodrape::scene
