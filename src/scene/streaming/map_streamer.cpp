#include "scene/streaming/map_streamer.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "base/clock.hpp"

namespace geodrape::scene {
namespace {

/// Tile servers allow a slight look-ahead, and no more.
constexpr size_t mostTilesAhead = 8;

/// An estimate of the atlas slots that an oblique view needs. With relief it shows more ground.
size_t usualSlots(const Scene& scene, const Viewport& viewport, double texelPx) {
    const double tilesInPicture =
        viewport.sizePx.x / (texelPx * geo::tileSizePx) * viewport.sizePx.y / (texelPx * geo::tileSizePx);
    return static_cast<size_t>(tilesInPicture * (scene.terrains.empty() ? 16 : 28));
}

}  // namespace

StreamedMaps MapStreamer::update(const Scene& scene, const Viewport& viewport, const geo::View& selectingView,
                                 std::vector<geo::GeoVolume> surfaces,
                                 std::shared_ptr<const tiles::GroundExtent> relief, const MemoryPlan& memory,
                                 int mipLevels, double nowS) {
    const Settings& settings = scene.settings;
    const double texelPx = settings.detail.texelPx * viewport.displayScale;
    tiles::SelectionInput input{selectingView, scene.appearance.globe, std::move(surfaces), {}, texelPx};
    input.relief = std::move(relief);
    std::vector<tiles::PagedMap> paged;
    std::vector<const MapLayer*> layers;
    for (auto map = scene.maps.rbegin(); map != scene.maps.rend(); ++map) {
        if (!map->tileSource) continue;
        const tiles::MapInfo& info = map->tileSource->info();
        const tiles::MapCoverage coverage{info.minZoom, std::min(info.maxZoom, settings.detail.maxZoom), info.bounds};
        paged.push_back({map->id, map->tileSource.get(), coverage, map->shown()});
        layers.push_back(&*map);
        if (map->shown()) input.maps.push_back(coverage);
    }

    // However short memory is, every map keeps its tile of the whole world.
    const size_t affordableSlots = memory.atlasBytes / tiles::tileBytes(mipLevels);
    const size_t slots = std::min({affordableSlots, static_cast<size_t>(settings.cache.atlasSlots),
                                   size_t{std::min(atlas_.maxSlots(), tiles::LookupTable::maxSlots)}});
    input.maxSlots = std::max(slots, input.maps.size());
    const tiles::PagerLimits limits{{static_cast<uint32_t>(input.maxSlots), mipLevels, settings.cache.sparseAtlas},
                                    slots < affordableSlots,
                                    pacing_.uploadSeconds,
                                    pacing_.fadeSeconds,
                                    usualSlots(scene, viewport, texelPx)};
    const double selectingS = nowSeconds();
    select(std::move(input), nowS);
    const double selectionMs = 1000 * (nowSeconds() - selectingS);
    const std::vector<tiles::LookupTable> tables = pager_.update(paged, selection_, ahead_, limits, nowS);

    stats_ = {pager_.stats(), selection_.tiles.size(), 0, selection_.zoomShortfall};
    stats_.selectionMs = selectionMs;
    for (const MapLayer& map : scene.maps) {
        if (map.visible && !map.problem.empty()) stats_.problems.push_back(map.problem);
    }
    StreamedMaps result{{}, texelPx * std::exp2(selection_.zoomShortfall)};
    for (size_t i = 0; i < paged.size(); ++i) {
        if (!paged[i].shown) continue;
        result.maps.push_back({paged[i].id, tables[i], paged[i].coverage.bounds, layers[i]->opacity});
        const tiles::TileSourceStatus status = paged[i].tileSource->status();
        stats_.finestZoom = std::max(stats_.finestZoom, tables[i].finestFilled());
        stats_.queued += status.queued;
        stats_.active += status.active;
        stats_.busy |= status.busy;
        if (!status.problem.empty()) stats_.problems.push_back(status.problem);
    }
    return result;
}

void MapStreamer::select(tiles::SelectionInput input, double nowS) {
    if (input_ == input) {
        // One frame without a move does not mean that the camera has stopped: the mouse may report less often than the
        // screen refreshes.
        if (nowS - selectedS_ > pacing_.lookAheadSeconds) ahead_.clear();
        return;
    }
    selection_ = tiles::selectTiles(input, grounds_);
    if (nowS - lookedAheadS_ >= pacing_.lookAheadSeconds / 3) {
        ahead_ = tilesAhead(input, nowS);
        lookedAheadS_ = nowS;
    }
    std::erase_if(ahead_, [&](const geo::TileId& tile) { return std::ranges::count(selection_.tiles, tile) > 0; });
    input_ = std::move(input);
    selectedS_ = nowS;
}

std::vector<geo::TileId> MapStreamer::tilesAhead(tiles::SelectionInput input, double nowS) {
    const double sinceS = nowS - selectedS_;
    if (!input_ || sinceS <= 0 || sinceS > pacing_.lookAheadSeconds || input_->view == input.view) return {};
    const double steps = pacing_.lookAheadSeconds / sinceS;
    geo::Camera later = input.view.camera();
    const double heightM = later.eye.heightM;
    later.eye = geo::toGeodetic(input.view.eye() + (input.view.eye() - input_->view.eye()) * steps);
    const double groundM = input.relief ? input.relief->volumeOver(geo::GeoBox::at(later.eye)).lowestM : 0;
    // A dive slows as it nears the ground.
    later.eye.heightM = std::max(later.eye.heightM, heightM - std::abs(heightM - groundM) / 2);
    later.headingDeg += std::remainder(later.headingDeg - input_->view.camera().headingDeg, 360) * steps;
    input.view = geo::View(later, input.view.sizePx());

    const std::unordered_set<geo::TileId> selected(selection_.tiles.begin(), selection_.tiles.end());
    std::vector<geo::TileId> ahead;
    for (const geo::TileId& tile : tiles::selectTiles(input, grounds_).tiles) {
        if (ahead.size() < mostTilesAhead && !selected.contains(tile)) ahead.push_back(tile);
    }
    return ahead;
}

}  // namespace geodrape::scene
