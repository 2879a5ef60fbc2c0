#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::formats {

/// The description of a tile set, from TileJSON, an archive or a metadata.json. Malformed fields are treated as absent.
struct TileMetadata {
    std::string name;
    /// The attribution, as plain text.
    std::string credit;
    std::optional<int> minZoom;
    std::optional<int> maxZoom;
    std::optional<geo::GeoBox> bounds;
    /// The area that the tiles of the highest zoom cover.
    std::optional<geo::GeoBox> focus;
    /// URL templates of the tiles.
    std::vector<std::string> templates;
    /// True for the TMS scheme, and false for XYZ.
    bool rowsFromSouth = false;
    bool isVector = false;
    /// The side of a raster tile; 0 if it is not known.
    int sidePx = 0;
};

/// Metadata keyed by lower-case name, as in MBTiles: numbers are text, and lists are joined by commas.
using TextFields = std::map<std::string, std::string, std::less<>>;
TileMetadata toTileMetadata(const TextFields& fields);

/// Reads a JSON object of up to 16 MB. Throws InputError.
TileMetadata readTileMetadata(const ByteSource& file);
/// Whether a file that starts with these bytes may be a JSON object.
bool isJsonObject(ByteSpan head);

/// The box, clamped and wrapped to valid degrees. Empty if it is off the Earth or has no area.
std::optional<geo::GeoBox> checkedBox(geo::GeoBox box);

}  // namespace geodrape::formats
