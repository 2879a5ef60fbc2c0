#include "ui/panels/cache_panel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ui/number_text.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr ImGuiSliderFlags logarithmicSlider = ImGuiSliderFlags_Logarithmic;

void barRow(const char* label, uint64_t bytes, int ofMb) {
    field(label);
    ImGui::ProgressBar(static_cast<float>(bytes) / (static_cast<float>(ofMb) * (1U << 20U)), {-FLT_MIN, 0},
                       formatBytes(bytes).c_str());
}

void showMemory(scene::CacheSettings& cache, const scene::FramePlanner& planner, const render::AtlasStatus& atlas) {
    heading("Memory");
    sliderRow("Budget", cache.memoryMb, scene::CacheSettings::memoryMbRange, "%d MB",
              "The cap on streamed data, here and on the graphics card together. When it is short, detail gives way.",
              logarithmicSlider);
    barRow("Tiles", atlas.committedBytes, cache.memoryMb);
    barRow("Terrain", planner.groundStats().bytes, cache.memoryMb);
    barRow("Vectors", planner.vectors().stats().bytes, cache.memoryMb);
    barRow("Points", planner.fileStats().cloudBytes, cache.memoryMb);
    barRow("Triangles", planner.fileStats().meshBytes, cache.memoryMb);
}

void showAtlas(scene::CacheSettings& cache, const tiles::PagerStats& pager, const render::AtlasStatus& atlas) {
    heading("Atlas");
    sliderRow("Most slots", cache.atlasSlots, scene::CacheSettings::atlasSlotsRange, "%d",
              "A slot holds one tile. The atlas grows as views need it.", logarithmicSlider);
    int storage = cache.sparseAtlas ? 0 : 1;
    comboRow("Storage", storage, {"Sparse if possible", "Plain"},
             "A sparse atlas takes memory only for the slots that hold a tile.");
    cache.sparseAtlas = storage == 0;
    const bool explain = cache.sparseAtlas && !atlas.sparseUnavailableReason.empty();
    factRow("In use", atlas.sparse ? "Sparse" : explain ? "Plain: " + atlas.sparseUnavailableReason : "Plain");
    factRow("Slots", fmt::format("{} of {} filled", pager.slotsUsed, pager.shape.slots));
    factRow("Hits", fmt::format("{} of {} tiles", formatCount(pager.hits), formatCount(pager.hits + pager.uploads)));
    factRow("Evictions", formatCount(pager.evictions));
}

void showDisk(scene::CacheSettings& cache, const net::NetworkStats& network, scene::FramePlanner& planner) {
    heading("Disk and network");
    sliderRow("Disk size", cache.diskMb, scene::CacheSettings::diskMbRange, "%d MB",
              "Past this, the tiles that were used longest ago go.", logarithmicSlider);
    barRow("On disk", network.diskBytes, cache.diskMb);
    sliderRow("Connections", cache.connections, scene::CacheSettings::connectionsRange, "%d per server",
              "Public servers ask for few.");
    factRow("Hits", formatCount(network.diskHits));
    factRow("Evictions", formatCount(network.diskEvictions));
    factRow("Downloads", fmt::format("{} ({})", formatCount(network.downloads), formatBytes(network.downloadedBytes)));
    factRow("Queue", fmt::format("{} waiting, {} under way", planner.mapStats().queued, planner.mapStats().active));
    if (ImGui::Button("Clear the tiles")) planner.clearTiles();
    tooltip("Empties the atlas and the disk cache. What is in view is fetched again.");
}

void drawTable(std::span<const uint32_t> cells, int zoom, ImVec2 corner, float cellPx) {
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    draw.AddRectFilled(corner, {corner.x + cellPx * tiles::windowTiles, corner.y + cellPx * tiles::windowTiles},
                       colours::inset);
    for (size_t i = 0; i < cells.size(); ++i) {
        if (cells[i] == tiles::LookupTable::notRequested) continue;
        const size_t row = i / tiles::windowTiles;
        const ImVec2 at(corner.x + cellPx * static_cast<float>(i % tiles::windowTiles),
                        corner.y + cellPx * static_cast<float>(row));
        draw.AddRectFilled(at, {at.x + cellPx, at.y + cellPx},
                           cells[i] == tiles::LookupTable::loading ? colours::warning : colours::good);
    }
    draw.AddText({corner.x + cellPx * tiles::windowTiles - em(1.3F), corner.y + cellPx * tiles::windowTiles - em(1.1F)},
                 IM_COL32(255, 255, 255, 150), fmt::format("{:2}", zoom).c_str());
}

void showLookup(const tiles::LookupTable& table) {
    constexpr int columns = 5;
    constexpr size_t cellsPerZoom = size_t{tiles::windowTiles} * tiles::windowTiles;
    const float sidePx = ImGui::GetContentRegionAvail().x;
    const float stridePx = std::floor(sidePx / columns);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::Dummy({sidePx, sidePx});
    tooltip(
        "A 16 × 16 table for each zoom. A tile's cell is its column and row modulo 16. Green has a slot; yellow is on "
        "its way.");
    for (int zoom = 0; ImGui::IsItemVisible() && zoom < tiles::LookupTable::zoomCount; ++zoom) {
        const int row = zoom / columns;
        drawTable(
            table.cells().subspan(zoom * cellsPerZoom, cellsPerZoom), zoom,
            {corner.x + stridePx * static_cast<float>(zoom % columns), corner.y + stridePx * static_cast<float>(row)},
            (stridePx - em(0.2F)) / tiles::windowTiles);
    }
}

void showPictures(scene::Scene& scene, render::Renderer& renderer, const scene::Frame& frame) {
    heading("Atlas slots");
    const float sidePx = std::floor(ImGui::GetContentRegionAvail().x);
    void* sheet =
        ImGui::IsRectVisible({sidePx, sidePx}) ? renderer.drawAtlasPreview(static_cast<int>(sidePx)) : nullptr;
    if (sheet != nullptr) {
        ImGui::Image(sheet, {sidePx, sidePx});
    } else {
        ImGui::Dummy({sidePx, sidePx});
    }
    for (const scene::FrameMap& map : frame.maps) {
        const scene::MapLayer* layer = scene.findMap(map.id);
        if (layer == nullptr) continue;
        heading("Lookup: " + layer->name());
        showLookup(map.table);
    }
}

}  // namespace

void showCachePanel(scene::Workspace& workspace, scene::FramePlanner& planner, render::Renderer& renderer,
                    const scene::Frame& frame) {
    scene::CacheSettings& cache = workspace.scene.settings.cache;
    const render::AtlasStatus atlas = renderer.atlasStatus();
    showMemory(cache, planner, atlas);
    showAtlas(cache, planner.mapStats().pager, atlas);
    showDisk(cache, workspace.services.network.stats(), planner);
    showPictures(workspace.scene, renderer, frame);
}

}  // namespace geodrape::ui
