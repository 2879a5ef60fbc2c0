#include "models/place/saved_placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/atomic_file.hpp"
#include "formats/json/json_reader.hpp"
#include "models/place/place_evidence.hpp"
#include "net/url.hpp"

namespace geodrape::models {
namespace {

using SortedJson = nlohmann::json;

constexpr int formatVersion = 1;
constexpr const char* versionKey = "geodrape_placement";

std::filesystem::path placementPath(const std::string& file) {
    return file + ".placement.json";
}

bool hasSavedPlacement(const std::string& file) {
    std::error_code ignored;
    return !net::isUrl(file) && std::filesystem::exists(placementPath(file), ignored);
}

SortedJson toJson(const glm::dvec3& vector) {
    return {vector.x, vector.y, vector.z};
}

SortedJson toJson(const geo::Geodetic& place) {
    return {place.latDeg, place.lonDeg, place.heightM};
}

SortedJson toJson(const PlacingOptions& placing) {
    SortedJson json{{versionKey, formatVersion}};
    if (!placing.crs.empty()) json["crs"] = placing.crs;
    if (placing.origin) json["origin"] = toJson(*placing.origin);
    if (const auto& box = placing.bounds) json["bounds"] = {box->westDeg, box->southDeg, box->eastDeg, box->northDeg};
    if (placing.up) json["up"] = placing.up == UpAxis::Y ? "y" : "z";
    if (placing.heights) json["heights"] = placing.heights == HeightDatum::Sea ? "sea" : "ellipsoid";
    if (placing.zUnitM) json["z_unit_m"] = *placing.zUnitM;
    if (placing.offset) json["offset"] = toJson(*placing.offset);
    if (placing.northingFirst) json["northing_first"] = *placing.northingFirst;
    if (const auto& hand = placing.hand) {
        json["hand"] = {{"pivot", toJson(hand->pivot)},
                        {"turn_deg", hand->turnDeg},
                        {"tilt_deg", {hand->tiltDeg.x, hand->tiltDeg.y}},
                        {"scale", hand->scale}};
        if (hand->filePivot) json["hand"]["file_pivot"] = toJson(*hand->filePivot);
    }
    return json;
}

glm::dvec3 storedVector(const formats::JsonValue& value) {
    const std::vector<double> numbers = value.numbers(3);
    return {numbers[0], numbers[1], numbers[2]};
}

geo::Geodetic storedPlace(const formats::JsonValue& value) {
    value.requireList(3, 3);
    return {value.item(0).numberIn(-90, 90), value.item(1).numberIn(-360, 360), value.item(2).number()};
}

geo::GeoBox storedBounds(const formats::JsonValue& value) {
    const std::vector<double> edges = value.numbers(4);
    const geo::GeoBox box{edges[0], edges[1], edges[2], edges[3]};
    value.require(
        -90 <= box.southDeg && box.southDeg < box.northDeg && box.northDeg <= 90 && box.westDeg != box.eastDeg,
        "the west, south, east and north edges of an area");
    return box;
}

/// Requires the value to be one of two words, and returns whether it is the first.
bool isFirstOf(const formats::JsonValue& value, std::string_view first, std::string_view second) {
    return value.choice(std::array{first, second}) == 0;
}

HandPlacement handFrom(const formats::JsonValue& json) {
    HandPlacement hand{.pivot = storedPlace(json["pivot"])};
    if (const auto turn = json["turn_deg"]; turn.exists()) hand.turnDeg = turn.number();
    if (const auto scale = json["scale"]; scale.exists()) {
        hand.scale = scale.number();
        scale.require(hand.scale > 0, "more than 0");
    }
    if (const auto tilt = json["tilt_deg"]; tilt.exists()) {
        const std::vector<double> anglesDeg = tilt.numbers(2);
        hand.tiltDeg = {anglesDeg[0], anglesDeg[1]};
    }
    if (const auto pivot = json["file_pivot"]; pivot.exists()) hand.filePivot = storedVector(pivot);
    return hand;
}

/// Null is refused, not taken as absent: it is what a NaN is written as, and the file would lie in the wrong place.
PlacingOptions placingFrom(const formats::JsonValue& json) {
    if (json[versionKey].integer() > uint64_t{formatVersion})
        throw InputError("it was saved by a newer version of geodrape");
    PlacingOptions placing;
    if (const auto crs = json["crs"]; crs.exists()) placing.crs = crs.text();
    if (const auto origin = json["origin"]; origin.exists()) placing.origin = storedPlace(origin);
    if (const auto bounds = json["bounds"]; bounds.exists()) placing.bounds = storedBounds(bounds);
    if (const auto up = json["up"]; up.exists()) placing.up = isFirstOf(up, "y", "z") ? UpAxis::Y : UpAxis::Z;
    if (const auto heights = json["heights"]; heights.exists())
        placing.heights = isFirstOf(heights, "sea", "ellipsoid") ? HeightDatum::Sea : HeightDatum::Ellipsoid;
    if (const auto unit = json["z_unit_m"]; unit.exists()) {
        placing.zUnitM = unit.number();
        unit.require(placing.zUnitM != 0.0, "other than 0");
    }
    if (const auto offset = json["offset"]; offset.exists()) placing.offset = storedVector(offset);
    if (const auto order = json["northing_first"]; order.exists()) placing.northingFirst = order.flag();
    if (const auto hand = json["hand"]; hand.exists()) placing.hand = handFrom(hand);
    return placing;
}

/// Throws InputError.
PlacingOptions readPlacement(const std::filesystem::path& path) {
    const std::string text = formats::readSidecarText(path);
    try {
        PlacingOptions placing = parsePlacing(text);
        if (!placing.crs.empty()) geo::parseCrs(placing.crs);
        return placing;
    } catch (const InputError& error) {
        throw InputError(path.string(), error.what());
    }
}

}  // namespace

std::string placingJson(const PlacingOptions& placing) {
    return toJson(placing).dump(2, ' ', false, SortedJson::error_handler_t::replace) + "\n";
}

PlacingOptions parsePlacing(std::string_view json) {
    const formats::JsonDocument document(json, {.complaint = "it is not a placement file, or is damaged"});
    return placingFrom(document.root());
}

PlacingOptions withAxesOf(PlacingOptions placing, const PlacingOptions& given) {
    if (given.up) placing.up = given.up;
    if (given.heights) placing.heights = given.heights;
    if (given.zUnitM) placing.zUnitM = given.zUnitM;
    if (given.offset) placing.offset = given.offset;
    if (given.northingFirst) placing.northingFirst = given.northingFirst;
    return placing;
}

PlacingOptions withSavedPlacement(const ModelRequest& request, std::vector<std::string>& warnings) {
    const PlacingOptions& given = request.placing;
    if (!given.crs.empty() || given.origin || given.bounds || given.hand) return given;
    const auto file = std::ranges::find_if(request.files, hasSavedPlacement);
    if (file == request.files.end()) return given;
    try {
        return withAxesOf(readPlacement(placementPath(*file)), given);
    } catch (const InputError& error) {
        warnings.push_back(fmt::format("The saved placement is not used, and is left as it is: {}.", error.what()));
        return given;
    }
}

std::filesystem::path savePlacement(const Model& model) {
    const std::vector<std::string>& files = model.request.files;
    if (files.empty() || net::isUrl(files.front()))
        throw InputError(model.request.name, "a placement can only be saved beside a local file");
    std::filesystem::path path = placementPath(files.front());
    try {
        if (hasSavedPlacement(files.front())) readPlacement(path);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}; move it away to save a new one", error.what()));
    }
    PlacingOptions placing = model.request.placing;
    if (placing.hand && !placing.hand->filePivot) placing.hand->filePivot = model.placement.hand.filePivot;
    // The path of a .prj file would not hold from another folder.
    if (!placing.crs.empty()) placing.crs = crsOptionText(placing.crs);
    writeFileAtomically(path, asBytes(placingJson(placing)));
    return path;
}

}  // namespace geodrape::models
