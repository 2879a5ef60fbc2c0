#include "render/gl_atlas.hpp"

#include <cmath>

#include "base/clock.hpp"
#include "base/log.hpp"

namespace geodrape::render {
namespace {

/// Some drivers commit pages ever more slowly. Above this mean time per slot, camera motion would stutter.
constexpr double slowCommitSeconds = 0.01;

}  // namespace

uint32_t GlAtlas::maxSlots() const {
    return static_cast<uint32_t>(glLimit(GL_MAX_ARRAY_TEXTURE_LAYERS));
}

void GlAtlas::reshape(const tiles::AtlasShape& shape) {
    // Switching sparse storage off and on again gives it another chance.
    if (!shape.sparse) sparseFault_.clear();
    shape_ = shape;
    if (shape.slots == 0) {
        texture_ = AtlasTexture();
        return;
    }

    if (shape.sparse && status().sparseUnavailableReason.empty()) {
        auto sparse = AtlasTexture::sparse(shape.slots, shape.mipLevels);
        if (sparse && sparse->copyFrom(texture_)) {
            texture_ = std::move(*sparse);
            commitSeconds_ = 0;
            return;
        }
        sparseFault_ = "the driver could not make a sparse texture of this size";
    }
    AtlasTexture plain = AtlasTexture::plain(shape.slots, shape.mipLevels);
    if (plain.copyFrom(texture_)) texture_ = std::move(plain);
}

void GlAtlas::store(uint32_t slot, const tiles::TilePixels& pixels) {
    if (texture_.isSparse() && texture_.filled()[slot] == 0) {
        const double startS = nowSeconds();
        const bool committed = texture_.commit(slot);
        commitSeconds_ = std::lerp(commitSeconds_, nowSeconds() - startS, 1.0 / 32);
        if (!committed) {
            giveUpSparse("the driver could not commit a page");
        } else if (commitSeconds_ > slowCommitSeconds) {
            giveUpSparse("the driver commits pages too slowly");
        }
    }
    if (texture_.commit(slot)) texture_.upload(slot, pixels);
}

void GlAtlas::giveUpSparse(std::string why) {
    log(LogLevel::Info, "the tile atlas now uses plain storage: " + why);
    sparseFault_ = std::move(why);
    reshape(shape_);
}

AtlasStatus GlAtlas::status() const {
    AtlasStatus status{texture_.isSparse(), sparseFault_, texture_.mipLevels(), texture_.committedBytes()};
    if (GLAD_GL_ARB_sparse_texture == 0) {
        status.sparseUnavailableReason = "the driver has no ARB_sparse_texture";
    } else if (!findSparseLayout(1, 1)) {
        status.sparseUnavailableReason = "none of the driver's page sizes fits a tile";
    }
    return status;
}

}  // namespace geodrape::render
