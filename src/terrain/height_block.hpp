#pragma once

#include <array>
#include <bitset>

#include "terrain/cube.hpp"
#include "terrain/model_footprint.hpp"

namespace geodrape::terrain {

class HeightReader;

struct HeightRange {
    double lowestM = 0;
    double highestM = 0;

    void include(const HeightRange& other) {
        lowestM = std::min(lowestM, other.lowestM);
        highestM = std::max(highestM, other.highestM);
    }
    bool operator==(const HeightRange&) const = default;
};

/// The unit in which terrain is streamed: the heights to draw at the 65 by 65 corners of a block's cells, in rows.
/// Immutable.
struct HeightBlock {
    static constexpr int side = blockCells + 1;
    static constexpr size_t samples = size_t{side} * side;

    HeightBlockId id;
    HeightRange range;
    /// Empty for a block of constant height, which is then in `range`.
    std::vector<float> heightsM;
    /// The unit normal's east and north components, with 0 for -1 and 65535 for 1. Empty for a block of constant
    /// height.
    std::vector<std::array<uint16_t, 2>> normals;
    /// For each sample, whether a source has data there.
    std::bitset<samples> known;

    // `at` is in the coordinates of the block's face, and `part` is this block or a descendant.
    double heightM(const glm::dvec2& at) const;
    bool hasData(const glm::dvec2& at) const;
    HeightRange rangeOver(const HeightBlockId& part) const;
    /// The sample position of a descendant's first corner. It is fractional for a very small descendant.
    glm::dvec2 cornerOf(const HeightBlockId& part) const {
        return id.shareOf(part.facePoint({0, 0}).at) * double{blockCells};
    }

    size_t bytes() const { return sizeof *this + heightsM.size() * (sizeof(float) + sizeof(normals[0])); }
};

/// Resamples all sources into one block, and lowers it under meshes and clouds. Null if HeightReader::mustWait().
std::shared_ptr<const HeightBlock> fuseBlock(const HeightBlockId& id, HeightReader& reader,
                                             std::span<const TerrainCutout> cutouts);

}  // namespace geodrape::terrain
