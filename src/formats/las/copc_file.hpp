#pragma once

#include <array>
#include <mutex>
#include <span>
#include <stop_token>
#include <vector>

#include "formats/las/laz_setup.hpp"

namespace geodrape::formats {

/// One cell of a COPC file's octree. Its points add to those of its ancestors.
struct CopcNode {
    /// The root's index, which stands for "none" among children.
    static constexpr uint32_t root = 0;

    uint32_t parent = root;
    /// Node indices by octant, whose lowest bit is x and highest z.
    std::array<uint32_t, 8> children{};
    unsigned level = 0;
    glm::uvec3 cell{0};
    /// The byte range of the node's points or, while `awaitsPage` is set, of its hierarchy page.
    uint64_t start = 0;
    uint32_t bytes = 0;
    uint32_t points = 0;
    /// Whether the node's hierarchy page is still unread, so that its points and children are unknown.
    bool awaitsPage = false;

    unsigned octant() const { return (cell.x & 1U) | (cell.y & 1U) << 1U | (cell.z & 1U) << 2U; }
    bool isLeaf() const { return children == std::array<uint32_t, 8>{}; }
};

/// A Cloud Optimized Point Cloud (COPC), read on demand from any number of threads. Methods that read throw InputError.
/// Those that take a stop token throw Cancelled if it is stopped while they wait for a server.
class CopcFile {
public:
    static constexpr uint32_t maxNodePoints = 4'000'000;

    /// Whether the file has a COPC info record whose hierarchy offset is still valid.
    static bool hasValidInfo(const ByteSource& source);

    explicit CopcFile(std::shared_ptr<const ByteSource> source);

    const LasFile& las() const { return las_; }
    geo::Box cellOf(const CopcNode& node) const;
    /// The nominal point spacing at an octree level, in the file's coordinates.
    double spacingAt(unsigned level) const;

    /// The node as far as it is known, without reading the file.
    CopcNode peek(uint32_t index) const;
    /// The complete node. Reads its hierarchy page if necessary.
    CopcNode node(uint32_t index, const std::stop_token& stop = {}) const;
    /// Reads every page. Throws unless all nodes lie within the point data and their counts add up to the header's.
    void checkHierarchy() const;
    /// The points of each node. Nodes that lie close together in the file take one read.
    std::vector<std::vector<FilePoint>> readPoints(std::span<const CopcNode> nodes,
                                                   const std::stop_token& stop = {}) const;

private:
    void addPage(uint32_t top, ByteSpan page) const;
    uint32_t descend(uint32_t from, unsigned level, const glm::uvec3& cell) const;

    LasFile las_;
    LazSetup setup_;
    geo::Box cube_;
    double rootSpacing_ = 0;
    mutable std::mutex mutex_;
    mutable std::vector<CopcNode> nodes_;
};

}  // namespace geodrape::formats
