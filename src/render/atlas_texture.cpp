#include "render/atlas_texture.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "render/bindings.hpp"

namespace geodrape::render {
namespace {

/// Whether any call has failed since the last time that this was asked.
bool takeGlError() {
    bool failed = false;
    // Bounded, since a lost context may never stop reporting.
    for (int flag = 0; flag < 8 && glGetError() != GL_NO_ERROR; ++flag) failed = true;
    return failed;
}

}  // namespace

AtlasTexture::AtlasTexture(uint32_t slots, int mipLevels, const std::optional<SparseLayout>& layout)
    : texture_(makeTexture(GL_TEXTURE_2D_ARRAY)),
      sparse_(layout.has_value()),
      mipLevels_(layout ? layout->mipLevels : mipLevels),
      filled_(slots) {
    takeGlError();
    if (layout) {
        glTextureParameteri(name(), GL_TEXTURE_SPARSE_ARB, GL_TRUE);
        glTextureParameteri(name(), GL_VIRTUAL_PAGE_SIZE_INDEX_ARB, layout->pageSizeIndex);
    }
    glTextureStorage3D(name(), mipLevels_, GL_RGBA8, geo::tileSizePx, geo::tileSizePx, static_cast<GLsizei>(slots));
    glTextureParameteri(name(), GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTextureParameteri(name(), GL_TEXTURE_MIN_FILTER, mipLevels_ > 1 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    if (layout) glGetTextureParameteriv(name(), GL_NUM_SPARSE_LEVELS_ARB, &pagedLevels_);
    pagedLevels_ = std::min(pagedLevels_, mipLevels_);
}

AtlasTexture AtlasTexture::plain(uint32_t slots, int mipLevels) {
    AtlasTexture texture(slots, mipLevels, std::nullopt);
    if (takeGlError()) {
        throw InputError(
            fmt::format("the graphics driver has no memory for {} map tiles; pass a lower --memory", slots));
    }
    return texture;
}

std::optional<AtlasTexture> AtlasTexture::sparse(uint32_t slots, int mipLevels) {
    const auto layout = findSparseLayout(slots, mipLevels);
    if (!layout) return std::nullopt;
    AtlasTexture texture(slots, mipLevels, layout);
    if (takeGlError() || texture.pagedLevels_ == 0) return std::nullopt;
    // Layers may share one mip tail, so it stays committed: releasing a part could release it all.
    for (int level = texture.pagedLevels_; level < texture.mipLevels_; ++level) {
        texture.setCommitment(level, 0, slots, true);
    }
    if (takeGlError()) return std::nullopt;
    return texture;
}

void AtlasTexture::setCommitment(int level, uint32_t firstSlot, uint32_t slots, bool committed) const {
    // This extension has no form that takes the texture's name.
    glActiveTexture(GL_TEXTURE0 + bindings::atlasTexture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, name());
    const int sidePx = geo::tileSizePx >> level;
    glTexPageCommitmentARB(GL_TEXTURE_2D_ARRAY, level, 0, 0, static_cast<GLint>(firstSlot), sidePx, sidePx,
                           static_cast<GLsizei>(slots), committed ? GL_TRUE : GL_FALSE);
    glActiveTexture(GL_TEXTURE0);
}

bool AtlasTexture::commit(uint32_t slot) {
    if (sparse_ && filled_[slot] == 0) {
        takeGlError();
        for (int level = 0; level < pagedLevels_; ++level) setCommitment(level, slot, 1, true);
        if (takeGlError()) return false;
    }
    filled_[slot] = 1;
    return true;
}

void AtlasTexture::release(uint32_t slot) {
    if (filled_[slot] == 0) return;
    for (int level = 0; level < pagedLevels_; ++level) setCommitment(level, slot, 1, false);
    filled_[slot] = 0;
}

void AtlasTexture::upload(uint32_t slot, const tiles::TilePixels& pixels) const {
    for (int level = 0; level < mipLevels_; ++level) {
        const int sidePx = geo::tileSizePx >> level;
        glTextureSubImage3D(name(), level, 0, 0, static_cast<GLint>(slot), sidePx, sidePx, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                            pixels.level(level).data());
    }
}

bool AtlasTexture::copyFrom(const AtlasTexture& other) {
    bool copiedAny = false;
    for (uint32_t slot = 0; slot < std::min(filled_.size(), other.filled_.size()); ++slot) {
        if (other.filled_[slot] == 0) continue;
        if (!commit(slot)) return false;
        const auto layer = static_cast<GLint>(slot);
        for (int level = 0; level < std::min(mipLevels_, other.mipLevels_); ++level) {
            const int sidePx = geo::tileSizePx >> level;
            glCopyImageSubData(other.name(), GL_TEXTURE_2D_ARRAY, level, 0, 0, layer, name(), GL_TEXTURE_2D_ARRAY,
                               level, 0, 0, layer, sidePx, sidePx, 1);
        }
        copiedAny = true;
    }
    // Slow, but only a change of the filtering or of the storage comes here.
    if (copiedAny && mipLevels_ > other.mipLevels_) glGenerateTextureMipmap(name());
    return true;
}

size_t AtlasTexture::committedBytes() const {
    const auto used = static_cast<size_t>(std::ranges::count(filled_, 1U));
    return used * tiles::tileBytes(pagedLevels_) +
           filled_.size() * (tiles::tileBytes(mipLevels_) - tiles::tileBytes(pagedLevels_));
}

}  // namespace geodrape::render
