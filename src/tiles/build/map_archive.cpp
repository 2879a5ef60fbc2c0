#include "tiles/build/map_archive.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/common.hpp>
#include <glm/gtc/type_precision.hpp>
#include <glm/vec4.hpp>
#include <map>

#include "base/wake_signal.hpp"
#include "formats/tiles/pmtiles.hpp"
#include "formats/tiles/pmtiles_writer.hpp"
#include "tiles/map_sources.hpp"
#include "tiles/sources/raster/raster_facts.hpp"

namespace geodrape::tiles {
namespace {

constexpr size_t batchTiles = 64;

using Arrivals = std::map<geo::TileId, std::optional<TilePixels>>;

/// The source's tile that holds this one: itself, or an ancestor past the source's last zoom.
std::optional<geo::TileId> holderOf(geo::TileId tile, const MapInfo& info) {
    if (tile.zoom < info.minZoom || !tile.overlaps(info.bounds)) return std::nullopt;
    while (tile.zoom > info.maxZoom) tile = tile.parent();
    return tile;
}

/// A bilinear sample of pixels with premultiplied alpha.
glm::vec4 colourAt(ByteSpan pixels, glm::dvec2 at) {
    at = glm::clamp(at - 0.5, 0.0, geo::tileSizePx - 1.0);
    const glm::ivec2 low(at);
    const auto pixel = [&](int x, int y) {
        const uint8_t* rgba =
            &pixels[4 * (std::min(y, geo::tileSizePx - 1) * geo::tileSizePx + std::min(x, geo::tileSizePx - 1))];
        return glm::vec4(rgba[0], rgba[1], rgba[2], rgba[3]);
    };
    const glm::vec2 share(at - glm::dvec2(low));
    if (share == glm::vec2(0)) return pixel(low.x, low.y);
    const auto alongRow = [&](int y) { return glm::mix(pixel(low.x, y), pixel(low.x + 1, y), share.x); };
    return glm::mix(alongRow(low.y), alongRow(low.y + 1), share.y);
}

class MapStack {
public:
    MapStack(std::span<const std::string> sources, JobPool& workers, net::Network& network) {
        maps_.resize(sources.size());
        geo::openAsOneSite(sources.size(), [&](size_t index, const std::shared_ptr<const geo::Site>& site) {
            maps_[index] = openMap(sources[index], {workers, network, [this] { signal_.raise(); }}, site.get());
            return layerCrsOf(maps_[index].raster);
        });
        for (const OpenedMap& map : maps_) infos_.push_back(map.tileSource->info());
    }

    const std::vector<MapInfo>& infos() const { return infos_; }

    /// Returns a PNG for each tile, or no bytes for a fully transparent one.
    std::vector<Bytes> paint(std::span<const geo::TileId> tiles, const Progress& progress) {
        std::vector<Arrivals> arrivals;
        arrivals.reserve(maps_.size());
        for (size_t map = 0; map < maps_.size(); ++map) arrivals.push_back(fetch(map, tiles, progress));
        std::vector<Bytes> pictures(tiles.size());
        parallelFor(tiles.size(), [&](size_t index, unsigned) { pictures[index] = encode(tiles[index], arrivals); });
        return pictures;
    }

private:
    Arrivals fetch(size_t map, std::span<const geo::TileId> tiles, const Progress& progress) {
        std::vector<geo::TileId> wanted;
        for (const geo::TileId tile : tiles) {
            const auto holder = holderOf(tile, infos_[map]);
            if (holder && std::ranges::count(wanted, *holder) == 0) wanted.push_back(*holder);
        }
        MapTileSource& tileSource = *maps_[map].tileSource;
        tileSource.want(wanted);
        Arrivals arrivals;
        while (!wanted.empty()) {
            progress.throwIfCancelled();
            const TileSourceStatus status = tileSource.status();
            if (std::optional<TileArrival> arrival = tileSource.take()) {
                std::erase(wanted, arrival->tile);
                arrivals[arrival->tile] = std::move(arrival->pixels);
            } else if (!status.busy && !status.problem.empty()) {
                throw InputError(status.problem);
            } else {
                signal_.wait(0.1);
            }
        }
        return arrivals;
    }

    Bytes encode(geo::TileId tile, std::span<const Arrivals> arrivals) const {
        std::vector<glm::vec4> colours;
        for (size_t map = 0; map < maps_.size(); ++map) {
            const auto holder = holderOf(tile, infos_[map]);
            if (!holder || !arrivals[map].at(*holder)) continue;
            const ByteSpan pixels = arrivals[map].at(*holder)->level(0);
            const double scale = std::ldexp(1, holder->zoom - tile.zoom);
            const glm::dvec2 corner =
                (glm::dvec2(tile.x, tile.y) * scale - glm::dvec2(holder->x, holder->y)) * double{geo::tileSizePx};
            colours.resize(pixels.size() / 4, glm::vec4(0));
            for (size_t i = 0; i < colours.size(); ++i) {
                const glm::dvec2 centre = glm::dvec2(i % geo::tileSizePx, i / geo::tileSizePx) + 0.5;
                const glm::vec4 colour = colourAt(pixels, corner + centre * scale) * maps_[map].opacity;
                colours[i] = colour + colours[i] * (1 - colour.a / 255);
            }
        }
        if (std::ranges::all_of(colours, [](const glm::vec4& colour) { return colour.a < 0.5F; })) return {};
        formats::Image image(geo::tileSizePx, geo::tileSizePx);
        for (size_t i = 0; i < colours.size(); ++i) {
            const float alpha = colours[i].a;
            const glm::vec4 plain(glm::vec3(colours[i]) * (alpha > 0 ? 255 / alpha : 0), alpha);
            storeLittle(&image.rgba[4 * i], glm::u8vec4(glm::min(plain + 0.5F, 255.0F)));
        }
        return formats::encodePng(image);
    }

    WakeSignal signal_;
    std::vector<OpenedMap> maps_;
    std::vector<MapInfo> infos_;
};

/// Roughly how many tiles cover the box, at this zoom and all coarser ones.
double tilesOver(const geo::GeoBox& box, int zoom) {
    const double height = geo::toMercator(box.southDeg, 0).y - geo::toMercator(box.northDeg, 0).y;
    return std::ldexp(box.widthDeg() / 360, zoom) * std::ldexp(height, zoom) * 4 / 3;
}

/// Lists the tiles in PMTiles order: by zoom, and along the Hilbert curve within each.
std::vector<geo::TileId> listTiles(std::span<const geo::GeoBox> boxes, int maxZoom) {
    std::vector<geo::TileId> tiles{{}};
    for (size_t next = 0; next < tiles.size() && tiles[next].zoom < maxZoom; ++next) {
        std::array<geo::TileId, 4> children{};
        for (unsigned quadrant = 0; quadrant < 4; ++quadrant) children[quadrant] = tiles[next].child(quadrant);
        std::ranges::sort(children, {}, formats::pmtilesId);
        for (const geo::TileId child : children) {
            if (std::ranges::any_of(boxes, [&](const geo::GeoBox& box) { return child.overlaps(box); }))
                tiles.push_back(child);
        }
    }
    return tiles;
}

}  // namespace

BuiltArchive buildMapArchive(std::span<const std::string> sources, const MapArchivePlan& plan, JobPool& workers,
                             net::Network& network, Progress& progress) {
    MapStack stack(sources, workers, network);
    ArchiveCoverage cover(plan.path, plan.area);
    int maxZoom = 0;
    for (const MapInfo& info : stack.infos()) {
        if (cover.add(info.bounds, info.credit)) maxZoom = std::max(maxZoom, info.maxZoom);
    }
    maxZoom = std::min(maxZoom, plan.maxZoom.value_or(geo::finestZoom));
    double count = 0;
    for (const geo::GeoBox& box : cover.boxes()) count += tilesOver(box, maxZoom);
    cover.requireWithinTileLimit(count, "--max-zoom");

    formats::PmtilesWriter writer(plan.path, formats::PmtilesContent::Png);
    const std::vector<geo::TileId> tiles = listTiles(cover.boxes(), maxZoom);
    for (size_t first = 0; first < tiles.size(); first += batchTiles) {
        progress.report("Building tiles", static_cast<double>(first) / static_cast<double>(tiles.size()));
        const auto batch = std::span(tiles).subspan(first, std::min(batchTiles, tiles.size() - first));
        const std::vector<Bytes> pictures = stack.paint(batch, progress);
        for (size_t i = 0; i < batch.size(); ++i) {
            if (!pictures[i].empty()) writer.add(batch[i], pictures[i]);
        }
    }
    const uint64_t bytes = cover.finish(writer, R"({"format": "png"})");
    return {fmt::format("{} tiles to zoom {}", writer.tileCount(), maxZoom), bytes};
}

}  // namespace geodrape::tiles
