#include "models/place/saved_placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/file_handle.hpp"
#include "models/place/place_evidence.hpp"
#include "net/url.hpp"

namespace geodrape::models {
namespace {

using SortedJson = nlohmann::json;

constexpr int formatVersion = 1;
constexpr const char* versionKey = "geodrape_placement";

std::string placementPath(const std::string& file) {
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

void require(bool holds, std::string_view key) {
    if (!holds) throw InputError(fmt::format("its \"{}\" is not valid", key));
}

template <size_t Count>
std::array<double, Count> numbersAt(const SortedJson& json, const char* key) {
    const SortedJson& list = json.at(key);
    require(list.is_array() && list.size() == Count && std::ranges::all_of(list, &SortedJson::is_number), key);
    return list.get<std::array<double, Count>>();
}

glm::dvec3 vectorAt(const SortedJson& json, const char* key) {
    const auto [x, y, z] = numbersAt<3>(json, key);
    return {x, y, z};
}

geo::Geodetic placeAt(const SortedJson& json, const char* key) {
    const auto [lat, lon, height] = numbersAt<3>(json, key);
    require(std::abs(lat) <= 90 && std::abs(lon) <= 360, key);
    return {lat, lon, height};
}

/// Requires the value to be one of two words, and returns whether it is the first.
bool choiceAt(const SortedJson& json, const char* key, const char* first, const char* second) {
    require(json.at(key) == first || json.at(key) == second, key);
    return json.at(key) == first;
}

HandPlacement handFrom(const SortedJson& json) {
    HandPlacement hand{
        .pivot = placeAt(json, "pivot"), .turnDeg = json.value("turn_deg", 0.0), .scale = json.value("scale", 1.0)};
    require(hand.scale > 0, "scale");
    if (json.contains("tilt_deg")) {
        const auto [east, north] = numbersAt<2>(json, "tilt_deg");
        hand.tiltDeg = {east, north};
    }
    if (json.contains("file_pivot")) hand.filePivot = vectorAt(json, "file_pivot");
    return hand;
}

PlacingOptions placingFrom(const SortedJson& json) {
    require(json.contains(versionKey) && json[versionKey].is_number_integer(), versionKey);
    if (json[versionKey] > formatVersion) throw InputError("it was saved by a newer version of geodrape");
    PlacingOptions placing{.crs = json.value("crs", "")};
    if (json.contains("origin")) placing.origin = placeAt(json, "origin");
    if (json.contains("bounds")) {
        const auto [west, south, east, north] = numbersAt<4>(json, "bounds");
        require(-90 <= south && south < north && north <= 90 && west != east, "bounds");
        placing.bounds = {west, south, east, north};
    }
    if (json.contains("up")) placing.up = choiceAt(json, "up", "y", "z") ? UpAxis::Y : UpAxis::Z;
    if (json.contains("heights"))
        placing.heights = choiceAt(json, "heights", "sea", "ellipsoid") ? HeightDatum::Sea : HeightDatum::Ellipsoid;
    if (json.contains("z_unit_m")) placing.zUnitM = json["z_unit_m"].get<double>();
    require(placing.zUnitM != 0.0, "z_unit_m");
    if (json.contains("offset")) placing.offset = vectorAt(json, "offset");
    if (json.contains("northing_first")) placing.northingFirst = json["northing_first"].get<bool>();
    if (json.contains("hand")) placing.hand = handFrom(json["hand"]);
    return placing;
}

/// Throws InputError.
PlacingOptions readPlacement(const std::string& path) {
    const std::string text = formats::readSidecarText(path);
    try {
        PlacingOptions placing = parsePlacing(text);
        if (!placing.crs.empty()) geo::parseCrs(placing.crs);
        return placing;
    } catch (const InputError& error) {
        throw InputError(path, error.what());
    }
}

}  // namespace

std::string placingJson(const PlacingOptions& placing) {
    return toJson(placing).dump(2, ' ', false, SortedJson::error_handler_t::replace) + "\n";
}

PlacingOptions parsePlacing(std::string_view json) {
    try {
        return placingFrom(SortedJson::parse(json));
    } catch (const SortedJson::exception&) {
        throw InputError("it is not a placement file, or is damaged");
    }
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

std::string savePlacement(const Model& model) {
    const std::vector<std::string>& files = model.request.files;
    if (files.empty() || net::isUrl(files.front()))
        throw InputError(model.request.name, "a placement can only be saved beside a local file");
    std::string path = placementPath(files.front());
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
