#include "terrain/sources/height_source.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/tiles/grid_block.hpp"
#include "net/url.hpp"
#include "terrain/sources/source_kinds.hpp"
#include "tiles/sources/tile_template.hpp"

namespace geodrape::terrain {
namespace {

bool isGridFile(const tiles::TileSet& set) {
    return set.sample && formats::isGridBlock(set.read(*set.sample));
}

}  // namespace

double HeightSource::pixelM(int zoom, double latDeg) const {
    const double stretch =
        layout == Layout::Mercator ? std::cos(geo::toRadians(std::min(std::abs(latDeg), geo::mercatorEdgeDeg))) : 1;
    return std::ldexp(topTileM * stretch / tilePx(), -zoom);
}

double HeightSource::resolutionM(double latDeg) const {
    return std::max(pixelM(maxZoom, latDeg), info.resolutionM.value_or(0));
}

bool HeightSource::isSurvey() const {
    // The world's tiles go down to pixels of some metres, whatever their data.
    return resolutionM(0) < (layout == Layout::Mercator ? 1 : 20);
}

std::shared_ptr<const HeightSource> openHeights(const std::string& source, net::Network& network,
                                                const geo::Site* site) {
    tiles::SourceSpec spec = tiles::parseSource(source);
    const bool isWorld = lowerCase(spec.location) == "world";
    if (isWorld) spec = asWorldTerrain(spec);
    const auto isNamed = [&](const tiles::MapPreset& preset) { return preset.name == lowerCase(spec.location); };
    if (std::ranges::any_of(tiles::mapPresets(), isNamed)) refusePicture(spec.location);

    const tiles::OpenedSource opened = tiles::openSource(spec, network);
    HeightSource heights = !opened.tiles               ? rasterHeights(spec, opened.file, network, site)
                           : isGridFile(*opened.tiles) ? gridHeights(*opened.tiles, spec)
                                                       : encodedHeights(*opened.tiles, spec);
    if (isWorld) heights.info.name = "World terrain";
    heights.info.resolutionM = spec.resolutionM;
    heights.info.adds = spec.adds;
    heights.decoder.name = heights.info.name;
    return std::make_shared<HeightSource>(std::move(heights));
}

bool holdsHeights(const std::string& source, net::Network& network) {
    const std::string location(tiles::locationOf(source));
    if (formats::formatByExtension(location).holdsOnly(formats::DataKind::Elevation)) return true;
    try {
        const tiles::SourceSpec spec = tiles::parseSource(source);
        if (!spec.encoding.empty() || spec.adds || spec.positiveDown) return true;
        if (net::isUrl(location) || tiles::TileTemplate::isTemplate(location)) return false;
        const tiles::OpenedSource opened = tiles::openSource(spec, network);
        return opened.tiles ? isGridFile(*opened.tiles) : isHeightRaster(spec, opened.file, network);
    } catch (const std::runtime_error&) {
        // Opening it as a map will tell what is wrong with it.
        return false;
    }
}

}  // namespace geodrape::terrain
