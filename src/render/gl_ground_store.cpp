#include "render/gl_ground_store.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "base/clock.hpp"
#include "terrain/mesh/ground_mesh.hpp"

namespace geodrape::render {
namespace {

using Texel = std::array<uint16_t, 4>;
constexpr int blockSamplesAcross = terrain::HeightBlock::side;
constexpr size_t unitBytes = sizeof(terrain::GroundVertex);
constexpr size_t maxHeightBlockLayers = 2048;

template <class Value>
GLsizeiptr bytesOf(const std::vector<Value>& values) {
    return static_cast<GLsizeiptr>(values.size() * sizeof(Value));
}

}  // namespace

size_t GlGroundStore::bytes() const {
    return vertices_.capacity() * unitBytes + layers_.capacity() * terrain::HeightBlock::samples * sizeof(Texel);
}

size_t GlGroundStore::layerOf(const terrain::HeightBlock* block) const {
    const auto found = blocks_.find(block);
    return found == blocks_.end() ? 0 : found->second.first;
}

void GlGroundStore::upload(const std::shared_ptr<const terrain::GroundPatch>& patch) {
    if (patches_.contains(patch.get())) return;
    const size_t count = (patch->bytes() + unitBytes - 1) / unitBytes;
    std::optional<size_t> first = vertices_.allocate(count);
    if (!first) {
        const size_t before = vertices_.capacity();
        vertices_.growTo(before + std::max({before / 2, count, size_t{2048}}));
        GlBuffer larger = makeBuffer();
        glNamedBufferStorage(larger.name(), static_cast<GLsizeiptr>(vertices_.capacity() * unitBytes), nullptr,
                             GL_DYNAMIC_STORAGE_BIT);
        if (buffer_)
            glCopyNamedBufferSubData(buffer_.name(), larger.name(), 0, 0, static_cast<GLsizeiptr>(before * unitBytes));
        buffer_ = std::move(larger);
        first = vertices_.allocate(count);
    }
    const auto offset = static_cast<GLintptr>(*first * unitBytes);
    glNamedBufferSubData(buffer_.name(), offset, bytesOf(patch->vertices), patch->vertices.data());
    glNamedBufferSubData(buffer_.name(), offset + bytesOf(patch->vertices), bytesOf(patch->indices),
                         patch->indices.data());
    patches_[patch.get()] = {patch, *first, count};
    uploadedBytes_ += patch->bytes();
}

bool GlGroundStore::lacks(const terrain::HeightBlock* block) const {
    return withBlocks_ && block != nullptr && !block->heightsM.empty() && !blocks_.contains(block);
}

void GlGroundStore::makeLayersFor(const terrain::GroundMesh& mesh) {
    std::unordered_set<const terrain::HeightBlock*> missing;
    for (const terrain::GroundMesh::Part& part : mesh.parts) {
        for (const terrain::HeightBlock* block : {part.from.get(), part.to.get()}) {
            if (lacks(block)) missing.insert(block);
        }
    }
    const size_t before = layers_.capacity();
    const size_t needed = std::min(blocks_.size() + missing.size(), maxHeightBlockLayers);
    if (needed <= before) return;
    // In one step, since the old texture and the new both take memory while one is copied.
    layers_.growTo(std::min(std::max(needed, before + before / 2), maxHeightBlockLayers));
    GlTexture larger = makeTexture(GL_TEXTURE_2D_ARRAY);
    glTextureStorage3D(larger.name(), 1, GL_RGBA16, blockSamplesAcross, blockSamplesAcross,
                       static_cast<GLsizei>(layers_.capacity()));
    filterLinearly(larger);
    if (texture_) {
        glCopyImageSubData(texture_.name(), GL_TEXTURE_2D_ARRAY, 0, 0, 0, 0, larger.name(), GL_TEXTURE_2D_ARRAY, 0, 0,
                           0, 0, blockSamplesAcross, blockSamplesAcross, static_cast<GLsizei>(before));
    }
    texture_ = std::move(larger);
}

void GlGroundStore::upload(const std::shared_ptr<const terrain::HeightBlock>& block) {
    if (!lacks(block.get())) return;
    const std::optional<size_t> layer = layers_.allocate(1);
    if (!layer) return;

    const auto lowestM = static_cast<float>(block->range.lowestM);
    const float perM = UINT16_MAX / static_cast<float>(block->range.highestM - block->range.lowestM);
    std::vector<Texel> texels(terrain::HeightBlock::samples);
    for (size_t i = 0; i < texels.size(); ++i) {
        const float code = std::min((block->heightsM[i] - lowestM) * perM + 0.5F, float{UINT16_MAX});
        texels[i] = {block->normals[i][0], block->normals[i][1], static_cast<uint16_t>(code), 0};
    }
    glTextureSubImage3D(texture_.name(), 0, 0, 0, static_cast<GLint>(*layer), blockSamplesAcross, blockSamplesAcross, 1,
                        GL_RGBA, GL_UNSIGNED_SHORT, texels.data());
    blocks_[block.get()] = {block, *layer, 1};
    uploadedBytes_ += bytesOf(texels);
}

bool GlGroundStore::prepare(const terrain::GroundMesh& mesh, double seconds) {
    const double deadlineS = nowSeconds() + seconds;
    makeLayersFor(mesh);
    for (const terrain::GroundMesh::Part& part : mesh.parts) {
        const uint64_t before = uploadedBytes_;
        upload(part.patch);
        upload(part.from);
        upload(part.to);
        if (uploadedBytes_ != before && nowSeconds() > deadlineS) return false;
    }
    return true;
}

void GlGroundStore::keepOnly(const terrain::GroundMesh& mesh) {
    const auto mark = [](auto& allocations, const auto& resource) {
        if (const auto found = allocations.find(resource.get()); found != allocations.end())
            found->second.isUsed = true;
    };
    const auto sweep = [](auto& allocations, RangeAllocator& allocator) {
        std::erase_if(allocations, [&](const auto& pair) {
            if (!pair.second.isUsed) allocator.release(pair.second.first, pair.second.count);
            return !pair.second.isUsed;
        });
        for (auto& [address, entry] : allocations) entry.isUsed = false;
    };
    for (const terrain::GroundMesh::Part& part : mesh.parts) {
        mark(patches_, part.patch);
        mark(blocks_, part.from);
        mark(blocks_, part.to);
    }
    sweep(patches_, vertices_);
    sweep(blocks_, layers_);
    // Mostly empty storage is reallocated, so that a smaller budget frees memory.
    if (blocks_.size() * 4 + 32 < layers_.capacity()) {
        blocks_.clear();
        layers_ = {};
        texture_ = {};
    }
}

void GlGroundStore::show(const std::shared_ptr<const terrain::GroundMesh>& mesh, bool withBlocks) {
    if (mesh == shown_ && withBlocks == withBlocks_) return;
    shown_ = mesh;
    withBlocks_ = withBlocks;
    keepOnly(*mesh);
    prepare(*mesh, INFINITY);
}

}  // namespace geodrape::render
