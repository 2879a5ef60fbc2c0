#include "tiles/sources/tile_template.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text.hpp"
#include "net/url.hpp"

namespace geodrape::tiles {
namespace {

constexpr size_t notFound = std::string_view::npos;

/// A browser's address bar hands braces back as %7B and %7D.
std::string withPlainBraces(std::string_view text) {
    std::string plain;
    for (size_t at = 0; at < text.size(); ++at) {
        const std::string code = lowerCase(text.substr(at, 3));
        const bool isBrace = code == "%7b" || code == "%7d";
        plain += isBrace ? (code == "%7b" ? '{' : '}') : text[at];
        at += isBrace ? 2 : 0;
    }
    return plain;
}

std::string quadkey(geo::TileId tile) {
    std::string digits;
    for (int bit = tile.zoom - 1; bit >= 0; --bit) {
        digits += static_cast<char>('0' + (tile.x >> bit & 1U) + 2 * (tile.y >> bit & 1U));
    }
    return digits;
}

std::string mercatorBox(geo::TileId tile) {
    const auto metres = [&](double index) { return (index / tile.tilesAcross() - 0.5) * geo::equatorLengthM; };
    const double row = withFlippedRow(tile).y;
    return fmt::format("{:.6f},{:.6f},{:.6f},{:.6f}", metres(tile.x), metres(row), metres(tile.x + 1), metres(row + 1));
}

}  // namespace

bool TileTemplate::isTemplate(std::string_view text) {
    const std::string plain = withPlainBraces(text);
    return plain.find('}', plain.find('{')) != notFound;
}

TileTemplate::TileTemplate(std::string_view text) {
    const std::string plain = withPlainBraces(text);
    std::string_view rest = plain;
    for (size_t open = rest.find('{'); rest.find('}', open) != notFound; open = rest.find('{')) {
        const size_t close = rest.find('}', open);
        const std::string name = lowerCase(rest.substr(open + 1, close - open - 1));
        if (!recognise(name, parts_.emplace_back(std::string(rest.substr(0, open))))) {
            throw InputError(
                net::maskedUrl(text),
                fmt::format("the field {{{}}} is not known; write its value in its place", printable(name)));
        }
        rest.remove_prefix(close + 1);
    }
    parts_.emplace_back(std::string(rest));

    const auto has = [this](Field field) { return std::ranges::find(parts_, field, &Part::field) != parts_.end(); };
    const bool hasAddress = has(Field::Zoom) && has(Field::Column) && (has(Field::Row) || has(Field::RowFromSouth));
    if (!hasAddress && !has(Field::Quadkey) && !has(Field::MercatorBox)) {
        throw InputError(net::maskedUrl(text), "a template needs {z}, {x} and {y}, or {quadkey}, or {bbox-epsg-3857}");
    }
}

bool TileTemplate::recognise(const std::string& name, Part& part) {
    using Named = std::pair<std::string_view, Field>;
    static constexpr auto fields = std::to_array<Named>({{"z", Field::Zoom},
                                                         {"zoom", Field::Zoom},
                                                         {"tilematrix", Field::Zoom},
                                                         {"x", Field::Column},
                                                         {"tilecol", Field::Column},
                                                         {"y", Field::Row},
                                                         {"tilerow", Field::Row},
                                                         {"-y", Field::RowFromSouth},
                                                         {"q", Field::Quadkey},
                                                         {"quadkey", Field::Quadkey},
                                                         {"bbox-epsg-3857", Field::MercatorBox},
                                                         {"r", Field::None},
                                                         {"ratio", Field::None}});
    if (const auto* known = std::ranges::find(fields, name, &Named::first); known != fields.end()) {
        part.field = known->second;
        return true;
    }
    const std::string range = name == "s" ? "a-c" : name;
    if (name.starts_with("switch:")) {
        for (const std::string_view choice : split(std::string_view(name).substr(7), ','))
            part.choices.emplace_back(choice);
    } else if (range.size() == 3 && range[1] == '-') {
        const ByteSpan ends = asBytes(range);
        for (int letter = ends.front(); letter <= ends.back(); ++letter) {
            part.choices.emplace_back(1, static_cast<char>(letter));
        }
    }
    part.field = Field::Choice;
    return !part.choices.empty();
}

std::string TileTemplate::valueOf(const Part& part, geo::TileId tile) {
    switch (part.field) {
        case Field::Zoom: return std::to_string(tile.zoom);
        case Field::Column: return std::to_string(tile.x);
        case Field::Row: return std::to_string(tile.y);
        case Field::RowFromSouth: return std::to_string(withFlippedRow(tile).y);
        case Field::Quadkey: return quadkey(tile);
        case Field::MercatorBox: return mercatorBox(tile);
        // A tile always goes to the same server, so that it is cached once.
        case Field::Choice: return part.choices[(tile.x + tile.y) % part.choices.size()];
        case Field::None: break;
    }
    return {};
}

std::string TileTemplate::fill(geo::TileId tile) const {
    std::string filled;
    for (const Part& part : parts_) filled.append(part.text).append(valueOf(part, tile));
    return filled;
}

}  // namespace geodrape::tiles
