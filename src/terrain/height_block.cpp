#include "terrain/height_block.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "terrain/fusion/height_reader.hpp"

namespace geodrape::terrain {
namespace {

constexpr int samplesAcross = HeightBlock::side;
/// One more sample all round, for the normals at the edge.
constexpr int wideSide = samplesAcross + 2;

int wideIndex(size_t sample) {
    return static_cast<int>(sample / samplesAcross + 1) * wideSide + static_cast<int>(sample % samplesAcross + 1);
}

std::array<uint16_t, 2> packNormal(const glm::dvec3& normal, const glm::dvec3& up) {
    const glm::dvec3 east = glm::normalize(glm::dvec3(-up.y, up.x + 1e-30, 0));
    const auto pack = [](double part) { return static_cast<uint16_t>(std::lround((part + 1) / 2 * UINT16_MAX)); };
    return {pack(glm::dot(normal, east)), pack(glm::dot(normal, glm::cross(up, east)))};
}

}  // namespace

double HeightBlock::heightM(const glm::dvec2& at) const {
    return heightsM.empty() ? range.lowestM : interpolateBlock(heightsM.data(), id.shareOf(at));
}

bool HeightBlock::hasData(const glm::dvec2& at) const {
    const glm::ivec2 nearest(glm::clamp(id.shareOf(at), 0.0, 1.0) * double{blockCells} + 0.5);
    return known[nearest.y * samplesAcross + nearest.x];
}

HeightRange HeightBlock::rangeOver(const HeightBlockId& part) const {
    if (heightsM.empty() || part == id) return range;
    HeightRange found{INFINITY, -INFINITY};
    const int cells = blockCells >> std::min(part.level - id.level, rootLevel + 1);
    // Within one cell, the corners are the extremes.
    for (int corner = 0; cells == 0 && corner < 4; ++corner) {
        const double cornerM = heightM(part.facePoint({corner % 2, corner / 2}).at);
        found.include({cornerM, cornerM});
    }
    const glm::ivec2 first(cornerOf(part));
    for (int y = first.y; cells > 0 && y <= first.y + cells; ++y) {
        const auto [lowest, highest] =
            std::ranges::minmax(std::span(heightsM).subspan(y * samplesAcross + first.x, cells + 1));
        found.include({lowest, highest});
    }
    return found;
}

std::shared_ptr<const HeightBlock> fuseBlock(const HeightBlockId& id, HeightReader& reader,
                                             std::span<const TerrainCutout> cutouts) {
    const glm::dvec2 first(-1.0 / blockCells);
    // Most first attempts miss a tile, and a few sample places find out which.
    std::vector<geo::Geodetic> few;
    few.reserve(16);
    for (int i = 0; i < 16; ++i)
        few.push_back(
            geo::toGeodetic(upAt(id.facePoint(glm::mix(first, 1.0 - first, glm::dvec2(i % 4, i / 4) / 3.0))), 0));
    reader.read(few, cellM(id.level));
    if (reader.mustWait()) return nullptr;

    const std::vector<glm::dvec3> ups = upsOver(id.facePoint(first), id.level, wideSide);
    std::vector<geo::Geodetic> places(ups.size());
    std::ranges::transform(ups, places.begin(), [](const glm::dvec3& up) { return geo::toGeodetic(up, 0); });
    std::vector<FusedHeight> fused = reader.read(places, cellM(id.level));
    if (reader.mustWait()) return nullptr;
    for (const auto& [footprint, bankM] : cutouts) {
        for (size_t i = 0; i < ups.size(); ++i) fused[i].drawnM = footprint->cutHeightM(ups[i], fused[i].drawnM, bankM);
    }

    auto block = std::make_shared<HeightBlock>(HeightBlock{id, {INFINITY, -INFINITY}});
    std::vector<float> heightsM(HeightBlock::samples);
    for (size_t i = 0; i < heightsM.size(); ++i) {
        heightsM[i] = static_cast<float>(fused[wideIndex(i)].drawnM);
        block->known[i] = !std::isnan(fused[wideIndex(i)].heightM);
        block->range.include({heightsM[i], heightsM[i]});
    }
    if (block->range.lowestM == block->range.highestM) return block;

    block->heightsM = std::move(heightsM);
    std::vector<glm::dvec3> points(ups.size());
    for (size_t i = 0; i < ups.size(); ++i) points[i] = geo::toEcef(ups[i], fused[i].drawnM);
    block->normals.resize(HeightBlock::samples);
    for (size_t i = 0; i < HeightBlock::samples; ++i) {
        const int at = wideIndex(i);
        const glm::dvec3 normal =
            glm::cross(points[at + 1] - points[at - 1], points[at + wideSide] - points[at - wideSide]);
        block->normals[i] = packNormal(glm::normalize(normal), ups[at]);
    }
    return block;
}

}  // namespace geodrape::terrain
