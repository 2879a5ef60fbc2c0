#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "models/cloud/cloud_bytes.hpp"
#include "models/cloud/cloud_point.hpp"
#include "models/cloud/cloud_store.hpp"
#include "models/model_facts.hpp"

// Reads and writes the index file, an LOD octree laid out as in docs/cloud-index.md. Points and node bounds are stored
// in tree units: file coordinates scaled to one unit on all axes (see ChunkTree::axisScale).

namespace geodrape::models {

/// Raise this whenever the same input files would give a different index.
constexpr uint32_t cloudIndexVersion = 1;
/// The limit on a node's points. It keeps the largest node's record, with its list of children, under a mebibyte.
constexpr size_t mostNodePoints = 30'000;

/// The last record of an index: the cloud's statistics and the roots of its octree.
struct IndexSummary {
    /// The signature of the input files; see CloudCacheEntry::signature().
    uint64_t signature = 0;
    glm::dvec3 axisScale{1};
    /// The typical distance between neighbouring points in the leaves.
    double typicalSpacing = 0;
    ModelFacts facts;
    std::vector<TreeNode> roots;
};

/// Writes the start of the index. It must be called first.
void writeIndexHeader(CloudStore& store);
/// Writes a node, after its children, and returns its id.
uint64_t writeIndexNode(CloudStore& store, std::span<const CloudPoint> points, std::span<const TreeNode> children);
/// Writes the end of the index. It must be called last.
void writeIndexSummary(CloudStore& store, const IndexSummary& summary);

/// Throws DamagedIndex if the index is corrupt or has another format version.
IndexSummary readIndexSummary(const ByteSource& index);
/// `onDamage`, if given, is called before load() reports a damaged node.
std::shared_ptr<const ChunkTree> openIndexTree(std::shared_ptr<const ByteSource> index, const IndexSummary& summary,
                                               std::function<void()> onDamage = {});

/// A node's id encodes the offset and size of its record.
uint64_t nodeIdOf(uint64_t offset, size_t recordBytes);
/// Appends the checksum that ends every record.
void sealRecord(Bytes& record);

}  // namespace geodrape::models
