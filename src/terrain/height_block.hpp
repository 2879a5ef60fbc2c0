#pragma once

#include <array>
#include <bitset>

#include "terrain/cube.hpp"
#include "terrain/footprint.hpp"

namespace geodrape {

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

/// The drawn ground at the corners of a block's cells, in rows. It never changes.
struct HeightBlock {
    static constexpr int side = blockCells + 1;
    static constexpr size_t samples = size_t{side} * side;

    BlockId id;
    HeightRange range;
    /// Empty where all are equal.
    std::vector<float> heightsM;
    /// East and north of the unit normal, with 0 for -1 and 65535 for 1. Empty with the heights.
    std::vector<std::array<uint16_t, 2>> normals;
    /// Whether a source has data there.
    std::bitset<samples> known;

    // These take points of the block's face, and blocks within this one.
    double heightM(const glm::dvec2& at) const;
    bool hasData(const glm::dvec2& at) const;
    HeightRange rangeOver(const BlockId& part) const;
    /// The sample at which a part begins, which for a small one is not whole.
    glm::dvec2 cornerOf(const BlockId& part) const {
        return id.shareOf(part.facePoint({0, 0}).at) * double{blockCells};
    }

    size_t bytes() const { return sizeof *this + heightsM.size() * (sizeof(float) + sizeof(normals[0])); }
};

/// Null while the reader must wait.
std::shared_ptr<const HeightBlock> fuseBlock(const BlockId& id, HeightReader& reader,
                                             std::span<const Clearing> clearings);

}  // namespace geodrape
