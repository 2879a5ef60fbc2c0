#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "geo/wgs84.hpp"

namespace geodrape {

/// What TileJSON, an archive or a metadata.json says of a tile set. What is malformed counts as not said.
struct TileMetadata {
    std::string name;
    /// Plain text.
    std::string credit;
    std::optional<int> minZoom;
    std::optional<int> maxZoom;
    std::optional<GeoBox> bounds;
    /// Where the finest tiles lie.
    std::optional<GeoBox> focus;
    std::vector<std::string> templates;
    bool rowsFromSouth = false;
    bool isVector = false;
    /// Of a picture; 0 if it is not known.
    int sidePx = 0;
};

/// By lower-case name, as in MBTiles: numbers are text, and lists are joined by commas.
using TextFields = std::map<std::string, std::string, std::less<>>;
TileMetadata toTileMetadata(const TextFields& fields);

/// A JSON object of up to 16 MB. Throws InputError.
TileMetadata readTileMetadata(const ByteSource& file);
/// Whether a file that starts so may be a JSON object.
bool isJsonObject(ByteSpan head);

/// Nothing unless it is a box on the Earth with some area.
std::optional<GeoBox> checkedBox(GeoBox box);

}  // namespace geodrape
