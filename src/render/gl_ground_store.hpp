#pragma once

#include <unordered_map>

#include "render/gl_objects.hpp"
#include "render/range_allocator.hpp"
#include "terrain/mesh/ground_store.hpp"

namespace geodrape::render {

/// The terrain on the GPU: all mesh patches in one buffer and all height blocks (square grids of heights) in one array
/// texture, for one draw call.
class GlGroundStore final : public terrain::GroundStore {
public:
    bool prepare(const terrain::GroundMesh& mesh, double seconds) override;
    size_t bytes() const override;

    /// Uploads all that a mesh still lacks, and frees what only earlier meshes needed. Height blocks serve only for
    /// shading, and are skipped without `withBlocks`.
    void show(const std::shared_ptr<const terrain::GroundMesh>& mesh, bool withBlocks);

    /// A patch's offset in the buffer, in vertices. Its indices follow its vertices.
    size_t firstVertexOf(const terrain::GroundPatch& patch) const { return patches_.at(&patch).first; }
    /// A block's texture layer. 0 for a block of constant height, which has none.
    size_t layerOf(const terrain::HeightBlock* block) const;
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

    void upload(const std::shared_ptr<const terrain::GroundPatch>& patch);
    void upload(const std::shared_ptr<const terrain::HeightBlock>& block);
    bool lacks(const terrain::HeightBlock* block) const;
    void makeLayersFor(const terrain::GroundMesh& mesh);
    void keepOnly(const terrain::GroundMesh& mesh);

    GlBuffer buffer_;
    GlTexture texture_;
    RangeAllocator vertices_;
    RangeAllocator layers_;
    std::unordered_map<const terrain::GroundPatch*, Allocation<terrain::GroundPatch>> patches_;
    std::unordered_map<const terrain::HeightBlock*, Allocation<terrain::HeightBlock>> blocks_;
    std::shared_ptr<const terrain::GroundMesh> shown_;
    bool withBlocks_ = false;
    uint64_t uploadedBytes_ = 0;
};

}  // namespace geodrape::render
