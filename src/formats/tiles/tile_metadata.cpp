#include "formats/tiles/tile_metadata.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/json/json_reader.hpp"
#include "formats/table/text_decoding.hpp"
#include "formats/tiles/html_text.hpp"
#include "geo/mercator.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t largestFileBytes = 16 << 20;
constexpr size_t longestName = 80;
constexpr size_t longestCredit = 400;

std::string shortened(std::string text, size_t mostBytes) {
    if (text.size() <= mostBytes) return text;
    while (mostBytes > 0 && (text[mostBytes] & 0xC0) == 0x80) --mostBytes;
    return text.substr(0, mostBytes) + "...";
}

std::optional<int> toZoom(std::string_view text) {
    const std::optional<double> zoom = parseNumber(text);
    if (!zoom || *zoom < 0) return std::nullopt;
    return static_cast<int>(std::min<double>(*zoom, geo::finestZoom));
}

std::optional<geo::GeoBox> toBox(std::string_view text) {
    std::vector<double> edges;
    for (const std::string_view field : split(text, ',')) edges.push_back(parseNumber(field).value_or(NAN));
    return edges.size() == 4 ? checkedBox({edges[0], edges[1], edges[2], edges[3]}) : std::nullopt;
}

std::string scalarText(const JsonValue& value) {
    return value.isText() ? std::string(value.text()) : value.isNumber() ? value.json() : "";
}

std::string fieldText(const JsonValue& value) {
    if (!value.isList()) return scalarText(value);
    std::string joined;
    for (size_t i = 0; i < value.itemCount(); ++i)
        joined.append(joined.empty() ? "" : ",").append(scalarText(value.item(i)));
    return joined;
}

}  // namespace

std::optional<geo::GeoBox> checkedBox(geo::GeoBox box) {
    // Writers round outwards, and some count longitudes on past 180.
    const bool onEarth = std::abs(box.westDeg) <= 360 && std::abs(box.eastDeg) <= 360 && box.southDeg >= -91 &&
                         box.northDeg <= 91 && box.southDeg < box.northDeg && box.westDeg != box.eastDeg;
    if (!onEarth) return std::nullopt;
    box.southDeg = std::max(box.southDeg, -90.0);
    box.northDeg = std::min(box.northDeg, 90.0);
    if (box.eastDeg - box.westDeg >= 360) return geo::GeoBox{-180, box.southDeg, 180, box.northDeg};
    box.westDeg = std::remainder(box.westDeg, 360);
    box.eastDeg = std::remainder(box.eastDeg, 360);
    return box;
}

TileMetadata toTileMetadata(const TextFields& fields) {
    const auto field = [&](std::string_view name) {
        const auto found = fields.find(name);
        return found == fields.end() ? std::string_view() : trimmed(found->second);
    };
    TileMetadata metadata;
    metadata.name = shortened(printable(field("name")), longestName);
    metadata.credit = shortened(htmlToText(field("attribution")), longestCredit);
    metadata.minZoom = toZoom(field("minzoom"));
    metadata.maxZoom = toZoom(field("maxzoom"));
    if (metadata.minZoom && metadata.maxZoom && *metadata.minZoom > *metadata.maxZoom)
        metadata.minZoom = metadata.maxZoom = std::nullopt;
    metadata.bounds = toBox(field("bounds"));
    metadata.rowsFromSouth = lowerCase(field("scheme")) == "tms";
    const std::string format = lowerCase(field("format"));
    metadata.isVector = format == "pbf" || format == "mvt";
    return metadata;
}

TileMetadata readTileMetadata(const ByteSource& file) {
    if (file.size() > largestFileBytes)
        throw InputError(file.name(), "the description of the tiles is larger than 16 MB");
    const JsonDocument document(
        decodeText(file.readAll()),
        {.subject = file.name(), .complaint = "the JSON is cut off or malformed", .skipsDeepValues = true});
    const JsonValue root = document.root();

    TextFields fields;
    for (const std::string& name : root.keys()) fields[lowerCase(name)] = fieldText(root[name]);
    TileMetadata metadata = toTileMetadata(fields);
    metadata.isVector |= !root["vector_layers"].isEmpty();
    const JsonValue tiles = root["tiles"];
    for (size_t i = 0; tiles.isList() && i < tiles.itemCount(); ++i) {
        if (const JsonValue address = tiles.item(i); address.isText()) metadata.templates.emplace_back(address.text());
    }
    return metadata;
}

bool isJsonObject(ByteSpan head) {
    // Byte-order marks, and the zeros of UTF-16.
    using namespace std::string_view_literals;
    const size_t start = asText(head).find_first_not_of("\xEF\xBB\xBF\xFF\xFE\0 \t\r\n"sv);
    return start != std::string_view::npos && head[start] == '{';
}

}  // namespace geodrape::formats
