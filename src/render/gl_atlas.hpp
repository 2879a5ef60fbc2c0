#pragma once

#include "render/atlas_status.hpp"
#include "render/atlas_texture.hpp"

namespace geodrape::render {

/// The tile atlas on the GPU. It uses a sparse texture, and falls back to an ordinary one if that fails or is slow.
class GlAtlas final : public tiles::TileAtlas {
public:
    uint32_t maxSlots() const override;
    void reshape(const tiles::AtlasShape& shape) override;
    void store(uint32_t slot, const tiles::TilePixels& pixels) override;
    void release(uint32_t slot) override { texture_.release(slot); }

    const AtlasTexture& texture() const { return texture_; }
    AtlasStatus status() const;

private:
    void giveUpSparse(std::string why);

    tiles::AtlasShape shape_;
    AtlasTexture texture_;
    /// Why sparse storage was given up. Empty if it was not.
    std::string sparseFault_;
    /// A running mean of the time to commit a slot.
    double commitSeconds_ = 0;
};

}  // namespace geodrape::render
