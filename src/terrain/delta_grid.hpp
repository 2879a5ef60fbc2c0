#pragma once

#include <map>
#include <memory>
#include <unordered_map>

#include "base/bytes.hpp"
#include "terrain/cube.hpp"

namespace geodrape {

/// The user's changes to the ground: blocks at any levels, whose heights are all added to the sources'.
/// Copies share their blocks, so keeping one for undo is cheap.
class DeltaGrid {
public:
    static constexpr int side = blockCells + 1;
    using Heights = std::array<float, size_t{side} * side>;
    struct Block {
        BlockId id;
        Heights deltasM;
    };
    /// 1 GB of them.
    static constexpr size_t mostBlocks = 60'000;

    /// Throws InputError past the limit.
    void add(const BlockId& id, const Heights& deltasM);

    double deltaM(const FacePoint& point) const;
    /// The finest level of any block that overlaps this one, or 0.
    int finestLevelOver(const BlockId& id) const;
    int finestLevelOver(const GeoBox& box) const;
    /// Around the blocks in which the two differ. Either may be null.
    static std::vector<GeoBox> differences(const DeltaGrid* one, const DeltaGrid* other);
    /// By their keys.
    const std::map<uint64_t, std::shared_ptr<const Block>>& blocks() const { return blocks_; }

private:
    /// A block, or an ancestor of one.
    struct Node {
        const Block* block = nullptr;
        int finestLevel = 0;
    };

    const Node* find(const BlockId& id) const;
    int finestLevelOver(const GeoBox& box, const BlockId& id, int known) const;

    std::map<uint64_t, std::shared_ptr<const Block>> blocks_;
    std::unordered_map<uint64_t, Node> nodes_;
};

/// With a format version. Nothing is lost.
Bytes packEdits(const DeltaGrid& edits);
/// Throws InputError, which names `subject`.
DeltaGrid unpackEdits(ByteSpan bytes, std::string_view subject);

}  // namespace geodrape
