#pragma once

#include <vector>

#include "render/gl_objects.hpp"
#include "render/sparse_layout.hpp"
#include "tiles/tile_atlas.hpp"

namespace geodrape::render {

/// The tile atlas's array texture, with one tile (a slot) per layer. If it is sparse, only filled slots use memory.
class AtlasTexture {
public:
    AtlasTexture() = default;
    /// Ordinary, non-sparse storage. Throws InputError if the driver has no memory for it.
    static AtlasTexture plain(uint32_t slots, int mipLevels);
    /// Storage by ARB_sparse_texture. Empty if the driver cannot provide it.
    static std::optional<AtlasTexture> sparse(uint32_t slots, int mipLevels);

    /// Gives the slot memory, if it has none. Returns false if the driver is out of memory.
    [[nodiscard]] bool commit(uint32_t slot);
    void release(uint32_t slot);
    /// The slot must be committed.
    void upload(uint32_t slot, const tiles::TilePixels& pixels) const;
    /// Copies the tiles that fit, and generates the mips that `other` lacks. Returns false if memory runs out.
    [[nodiscard]] bool copyFrom(const AtlasTexture& other);

    GLuint name() const { return texture_.name(); }
    bool isSparse() const { return sparse_; }
    int mipLevels() const { return mipLevels_; }
    /// For each slot: nonzero if it is committed.
    const std::vector<uint32_t>& filled() const { return filled_; }
    size_t committedBytes() const;

private:
    AtlasTexture(uint32_t slots, int mipLevels, const std::optional<SparseLayout>& layout);
    void setCommitment(int level, uint32_t firstSlot, uint32_t slots, bool committed) const;

    GlTexture texture_;
    bool sparse_ = false;
    int mipLevels_ = 1;
    /// The levels that are committed slot by slot. The rest form the mip tail, which stays committed.
    int pagedLevels_ = 0;
    std::vector<uint32_t> filled_;
};

}  // namespace geodrape::render
