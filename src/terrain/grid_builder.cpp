#include "terrain/grid_builder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/tiles/grid_block.hpp"
#include "formats/tiles/pmtiles_writer.hpp"
#include "terrain/cube.hpp"
#include "terrain/fusion/height_probe.hpp"
#include "terrain/fusion/height_reader.hpp"

namespace geodrape::terrain {
namespace {

/// A stored block covers the same area as a HeightBlockId, with cells this many levels finer.
constexpr int finerLevels = 2;
static_assert(blockCells << finerLevels == formats::gridBlockCells);
constexpr size_t batchBlocks = 32;

double widestCellM(const Terrain& terrain, const GridPlan& plan, const geo::GeoBox& box) {
    return plan.cellM.value_or(0.9 * terrain.finestPixelM(box));
}

/// Lists the blocks to store, level by level, with neighbours together.
std::vector<HeightBlockId> listBlocks(const Terrain& terrain, const GridPlan& plan,
                                      const tiles::ArchiveCoverage& cover) {
    std::vector<HeightBlockId> blocks;
    const auto consider = [&](const HeightBlockId& id) {
        const geo::GeoBox bounds = id.bounds();
        if (std::ranges::any_of(cover.boxes(), [&](const geo::GeoBox& box) { return box.overlaps(bounds); }))
            blocks.push_back(id);
    };
    for (int face = 0; face < cubeFaces; ++face) consider({face});
    for (size_t next = 0; next < blocks.size(); ++next) {
        const HeightBlockId id = blocks[next];
        const int level = id.level + finerLevels;
        if (level == finestLevel || cellM(level) <= widestCellM(terrain, plan, id.bounds())) continue;
        for (int quadrant = 0; quadrant < 4; ++quadrant) consider(id.child(quadrant));
    }
    return blocks;
}

double estimateBlocks(const Terrain& terrain, const GridPlan& plan, const tiles::ArchiveCoverage& cover) {
    double count = 0;
    for (const geo::GeoBox& box : cover.boxes()) {
        const double areaM2 = geo::equatorRadiusM * geo::equatorRadiusM * geo::toRadians(box.widthDeg()) *
                              (std::sin(geo::toRadians(box.northDeg)) - std::sin(geo::toRadians(box.southDeg)));
        const double sideM =
            formats::gridBlockCells * std::max(widestCellM(terrain, plan, box) / 2, cellM(finestLevel));
        count += areaM2 / (sideM * sideM);
    }
    return count;
}

/// Returns no bytes for a block with no data.
Bytes makeBlock(const HeightBlockId& id, const std::optional<geo::GeoBox>& area, HeightReader& reader) {
    const std::vector<glm::dvec3> ups = upsOver(id.facePoint({0, 0}), id.level + finerLevels, formats::gridBlockSide);
    std::vector<geo::Geodetic> places(ups.size());
    std::ranges::transform(ups, places.begin(), [](const glm::dvec3& up) { return geo::toGeodetic(up, 0); });
    // At the finest level this reads the sources' finest pixels, whatever their size.
    const std::vector<FusedHeight> fused = reader.read(places, cellM(id.level + finerLevels) / 1.5);
    if (reader.mustWait()) return {};
    std::vector<float> heightsM(fused.size(), NAN);
    for (size_t i = 0; i < fused.size(); ++i) {
        if (!area || area->contains(places[i])) heightsM[i] = static_cast<float>(fused[i].heightM);
    }
    return std::ranges::all_of(heightsM, [](float heightM) { return std::isnan(heightM); })
               ? Bytes()
               : formats::packGridBlock(heightsM);
}

}  // namespace

tiles::BuiltArchive buildGrid(const Terrain& terrain, const GridPlan& plan, const tiles::TileSourceContext& context,
                              Progress& progress) {
    tiles::ArchiveCoverage cover(plan.path, plan.area);
    for (const TerrainInput& input : terrain.inputs) cover.add(input.source->info.bounds, input.source->info.credit);
    cover.requireWithinTileLimit(estimateBlocks(terrain, plan, cover), "--cell");

    formats::PmtilesWriter writer(plan.path, formats::PmtilesContent::Other);
    HeightProbe probe(terrain, context.jobs, context.network, progress);
    const std::vector<HeightBlockId> blocks = listBlocks(terrain, plan, cover);
    for (size_t first = 0; first < blocks.size(); first += batchBlocks) {
        progress.report("Building the grid", static_cast<double>(first) / static_cast<double>(blocks.size()));
        const auto batch = std::span(blocks).subspan(first, std::min(batchBlocks, blocks.size() - first));
        std::vector<HeightWork<Bytes>> works;
        for (const HeightBlockId& id : batch)
            works.emplace_back([id, area = plan.area](HeightReader& reader) { return makeBlock(id, area, reader); });
        const std::vector<std::optional<Bytes>> made = probe.run(std::move(works));
        if (!probe.problems().empty()) throw InputError(probe.problems().front());
        for (size_t i = 0; i < batch.size(); ++i) {
            const HeightBlockId& id = batch[i];
            const geo::TileId onFace{id.level - rootLevel, static_cast<uint32_t>(id.x), static_cast<uint32_t>(id.y)};
            if (const Bytes& bytes = made[i].value(); !bytes.empty())
                writer.add(formats::gridAddress(id.face, onFace), bytes);
        }
    }
    const uint64_t bytes = cover.finish(writer, R"({"format": "geodrape-grid"})");
    const int level = blocks.back().level + finerLevels;
    return {fmt::format("{} blocks to level {}, with cells of {:.3g} m", writer.tileCount(), level, cellM(level)),
            bytes};
}

}  // namespace geodrape::terrain
