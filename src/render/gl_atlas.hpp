#pragma once

#include "render/atlas_status.hpp"
#include "render/atlas_texture.hpp"

namespace geodrape {

/// The atlas on the GPU: sparse where the driver does that well, and plain from the moment that it does not.
class GlAtlas final : public TileAtlas {
public:
    uint32_t maxSlots() const override;
    void reshape(const AtlasShape& shape) override;
    void store(uint32_t slot, const TilePixels& pixels) override;
    void release(uint32_t slot) override { texture_.release(slot); }

    const AtlasTexture& texture() const { return texture_; }
    AtlasStatus status() const;

private:
    void giveUpSparse(std::string why);

    AtlasShape shape_;
    AtlasTexture texture_;
    /// Not empty once sparse storage has let us down.
    std::string sparseFault_;
    /// A running mean.
    double commitSeconds_ = 0;
};

}  // namespace geodrape
