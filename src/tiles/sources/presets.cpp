#include "tiles/sources/presets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/assets.hpp"
#include "base/text.hpp"
#include "tiles/map_sources.hpp"
#include "tiles/sources/tile_template.hpp"

namespace geodrape::tiles {
namespace {

struct Preset {
    MapPreset shown;
    /// Empty for the map that is linked into the program.
    std::string_view url;
    int maxZoom;
};

constexpr auto presets = std::to_array<Preset>({
    {{"builtin", "Blue Marble (built in)", "Blue Marble: NASA Earth Observatory"}, "", 3},
    {{"osm", "OpenStreetMap", "© OpenStreetMap contributors"}, "https://tile.openstreetmap.org/{z}/{x}/{y}.png", 19},
    {{"opentopomap", "OpenTopoMap", "© OpenStreetMap contributors, SRTM; style © OpenTopoMap (CC BY-SA)"},
     "https://{s}.tile.opentopomap.org/{z}/{x}/{y}.png",
     17},
    {{"usgs-imagery", "USGS imagery (United States)", "U.S. Geological Survey, The National Map"},
     "https://basemap.nationalmap.gov/arcgis/rest/services/USGSImageryOnly/MapServer/tile/{z}/{y}/{x}",
     16},
    {{"usgs-topo", "USGS topographic (United States)", "U.S. Geological Survey, The National Map"},
     "https://basemap.nationalmap.gov/arcgis/rest/services/USGSTopo/MapServer/tile/{z}/{y}/{x}",
     16},
});

Bytes readBuiltin(geo::TileId tile) {
    const std::string_view bytes =
        findAsset(fmt::format("assets/builtin/{}-{}-{}.webp", tile.zoom, tile.x, tile.y)).value_or("");
    return {bytes.begin(), bytes.end()};
}

}  // namespace

std::span<const MapPreset> mapPresets() {
    static constexpr auto shown = [] {
        std::array<MapPreset, presets.size()> list;
        std::ranges::transform(presets, list.begin(), &Preset::shown);
        return list;
    }();
    return shown;
}

std::optional<TileSet> openPreset(std::string_view name) {
    const auto* preset = std::ranges::find(presets, lowerCase(name), [](const Preset& one) { return one.shown.name; });
    if (preset == presets.end()) return std::nullopt;
    TileSet set;
    set.facts.name = preset->shown.title;
    set.facts.credit = preset->shown.credit;
    set.facts.maxZoom = preset->maxZoom;
    set.facts.sidePx = geo::tileSizePx;
    if (preset->url.empty()) {
        set.read = readBuiltin;
    } else {
        set.urlOf = [pattern = TileTemplate(preset->url)](geo::TileId tile) { return pattern.fill(tile); };
    }
    return set;
}

}  // namespace geodrape::tiles
