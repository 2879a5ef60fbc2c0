#pragma once

#include <map>
#include <memory>
#include <unordered_map>

#include "base/bytes.hpp"
#include "terrain/cube.hpp"

namespace geodrape::terrain {

/// The user's terrain edits: square blocks of height offsets, at any levels of the cube-sphere's quadtrees, which are
/// all added to the sources' heights. Copies share their blocks, so keeping one for undo is cheap.
class DeltaGrid {
public:
    static constexpr int side = blockCells + 1;
    using Heights = std::array<float, size_t{side} * side>;
    struct Block {
        HeightBlockId id;
        Heights deltasM;
    };
    /// The limit on the number of blocks, which then take about 1 GB.
    static constexpr size_t maxEditBlocks = 60'000;

    /// Adds offsets to a block, creating it if need be. Throws InputError if that exceeds maxEditBlocks.
    void add(const HeightBlockId& id, const Heights& deltasM);

    double deltaM(const FacePoint& point) const;
    /// The finest level of any block that overlaps the given block, or 0 if none does.
    int finestLevelOver(const HeightBlockId& id) const;
    int finestLevelOver(const geo::GeoBox& box) const;
    /// Boxes around the blocks in which two grids differ. Either grid may be null.
    static std::vector<geo::GeoBox> differences(const DeltaGrid* one, const DeltaGrid* other);
    /// Keyed by HeightBlockId::key().
    const std::map<uint64_t, std::shared_ptr<const Block>>& blocks() const { return blocks_; }

private:
    /// A block, or an ancestor of one.
    struct Node {
        const Block* block = nullptr;
        int finestLevel = 0;
    };

    const Node* find(const HeightBlockId& id) const;
    int finestLevelOver(const geo::GeoBox& box, const HeightBlockId& id, int known) const;

    std::map<uint64_t, std::shared_ptr<const Block>> blocks_;
    std::unordered_map<uint64_t, Node> nodes_;
};

/// Serialises the edits losslessly, with a format version.
Bytes packEdits(const DeltaGrid& edits);
/// Throws InputError, which names `subject`.
DeltaGrid unpackEdits(ByteSpan bytes, std::string_view subject);

}  // namespace geodrape::terrain
