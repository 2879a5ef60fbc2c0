#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "models/cloud/cloud_bytes.hpp"
#include "models/cloud/cloud_point.hpp"
#include "models/cloud/cloud_store.hpp"
#include "models/model_facts.hpp"

// The index file, as docs/cloud-index.md lays it out. Its points and its nodes' bounds are in the tree's units.

namespace geodrape {

/// Raise it whenever the same files would give other bytes.
constexpr uint32_t cloudIndexVersion = 1;
/// With its children, the largest node then takes under a mebibyte.
constexpr size_t mostNodePoints = 30'000;

struct IndexSummary {
    /// Of the files that it was built from.
    uint64_t signature = 0;
    glm::dvec3 axisScale{1};
    /// Of the points in the leaves.
    double typicalSpacing = 0;
    ModelFacts facts;
    std::vector<TreeNode> roots;
};

/// Written first.
void writeIndexHeader(CloudStore& store);
/// Written after its children. Returns the node's id.
uint64_t writeIndexNode(CloudStore& store, std::span<const CloudPoint> points, std::span<const TreeNode> children);
/// Written last.
void writeIndexSummary(CloudStore& store, const IndexSummary& summary);

/// Throws DamagedIndex, also for another version.
IndexSummary readIndexSummary(const ByteSource& index);
/// `onDamage`, if given, is called before load() reports a damaged node.
std::shared_ptr<const ChunkTree> openIndexTree(std::shared_ptr<const ByteSource> index, const IndexSummary& summary,
                                               std::function<void()> onDamage = {});

/// A node's id says where its record is.
uint64_t nodeIdOf(uint64_t offset, size_t recordBytes);
/// Appends the checksum that ends every record.
void sealRecord(Bytes& record);

}  // namespace geodrape
