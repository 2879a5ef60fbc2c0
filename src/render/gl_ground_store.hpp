#pragma once

#include <unordered_map>

#include "render/gl_objects.hpp"
#include "render/range_allocator.hpp"
#include "terrain/mesh/ground_store.hpp"

namespace geodrape {

/// The terrain on the GPU: all patches in one buffer and all height blocks in one array texture, for one draw call.
class GlGroundStore final : public GroundStore {
public:
    bool prepare(const GroundMesh& mesh, double seconds) override;
    size_t bytes() const override;

    /// Uploads all that a mesh still lacks, and frees what only earlier meshes needed. Height blocks serve only for
    /// shading, and are skipped without `withBlocks`.
    void show(const std::shared_ptr<const GroundMesh>& mesh, bool withBlocks);

    /// A patch's offset in the buffer, in vertices. Its indices follow its vertices.
    size_t firstVertexOf(const GroundPatch& patch) const { return patches_.at(&patch).first; }
    /// A block's texture layer. 0 for a level block, which has none.
    size_t layerOf(const HeightBlock* block) const;
    const GlBuffer& buffer() const { return buffer_; }
    const GlTexture& texture() const { return texture_; }

private:
    template <class Resource>
    struct Allocation {
        std::shared_ptr<const Resource> resource;
        size_t first = 0;
        size_t count = 0;
        bool isUsed = false;
    };

    void upload(const std::shared_ptr<const GroundPatch>& patch);
    void upload(const std::shared_ptr<const HeightBlock>& block);
    bool lacks(const HeightBlock* block) const;
    void makeLayersFor(const GroundMesh& mesh);
    void keepOnly(const GroundMesh& mesh);

    GlBuffer buffer_;
    GlTexture texture_;
    RangeAllocator vertices_;
    RangeAllocator layers_;
    std::unordered_map<const GroundPatch*, Allocation<GroundPatch>> patches_;
    std::unordered_map<const HeightBlock*, Allocation<HeightBlock>> blocks_;
    std::shared_ptr<const GroundMesh> shown_;
    bool withBlocks_ = false;
    uint64_t uploadedBytes_ = 0;
};

}  // namespace geodrape
