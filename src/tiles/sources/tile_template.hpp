#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geo/mercator.hpp"

namespace geodrape::tiles {

/// A URL or path with fields such as {z}, {x} and {y}.
class TileTemplate {
public:
    static bool isTemplate(std::string_view text);

    /// Throws InputError for a field that it does not know, and where the fields do not name a tile.
    explicit TileTemplate(std::string_view text);

    std::string fill(geo::TileId tile) const;

private:
    enum class Field { None, Zoom, Column, Row, RowFromSouth, Quadkey, MercatorBox, Choice };
    struct Part {
        /// The literal text before the field.
        std::string text;
        Field field = Field::None;
        std::vector<std::string> choices;
    };

    static bool recognise(const std::string& name, Part& part);
    static std::string valueOf(const Part& part, geo::TileId tile);

    std::vector<Part> parts_;
};

/// The same tile with its row counted from the other pole, which converts between XYZ and TMS.
constexpr geo::TileId withFlippedRow(geo::TileId tile) {
    return {tile.zoom, tile.x, (1U << tile.zoom) - 1 - tile.y};
}

}  // namespace geodrape::tiles
