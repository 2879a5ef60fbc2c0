#pragma once

#include <array>
#include <mutex>
#include <span>
#include <vector>

#include "formats/las/laz_setup.hpp"

namespace geodrape {

/// One cell of a COPC file's octree. Its points add to those of its ancestors.
struct CopcNode {
    /// The root's index, which stands for "none" among children.
    static constexpr uint32_t root = 0;

    uint32_t parent = root;
    /// By octant: x is its lowest bit and z its highest.
    std::array<uint32_t, 8> children{};
    unsigned level = 0;
    glm::uvec3 cell{0};
    /// Of its points, or of the page of the hierarchy that has yet to be read.
    uint64_t start = 0;
    uint32_t bytes = 0;
    uint32_t points = 0;
    /// While set, nothing is known of its points and children.
    bool awaitsPage = false;

    unsigned octant() const { return (cell.x & 1U) | (cell.y & 1U) << 1U | (cell.z & 1U) << 2U; }
    bool isLeaf() const { return children == std::array<uint32_t, 8>{}; }
};

/// A Cloud Optimized Point Cloud, read piece by piece from any number of threads. Whatever reads throws InputError.
class CopcFile {
public:
    static constexpr uint32_t maxNodePoints = 4'000'000;

    /// Whether the header names an octree, and the place of its hierarchy is still right.
    static bool describes(const ByteSource& source);

    explicit CopcFile(std::shared_ptr<const ByteSource> source);

    const LasFile& las() const { return las_; }
    Box cellOf(const CopcNode& node) const;
    /// The distance between points that the writer aimed at, at this level, in the file's coordinates.
    double spacingAt(unsigned level) const;

    /// As far as it is known without a read.
    CopcNode peek(uint32_t index) const;
    /// Reads its page of the hierarchy if need be.
    CopcNode node(uint32_t index) const;
    /// Reads every page, and throws unless the nodes lie among the points and hold as many as the header says.
    void checkHierarchy() const;
    /// The points of each node. Nodes that lie close together in the file take one read.
    std::vector<std::vector<FilePoint>> readPoints(std::span<const CopcNode> nodes) const;

private:
    void addPage(uint32_t top, ByteSpan page) const;
    uint32_t descend(uint32_t from, unsigned level, const glm::uvec3& cell) const;

    LasFile las_;
    LazSetup setup_;
    Box cube_;
    double rootSpacing_ = 0;
    mutable std::mutex mutex_;
    mutable std::vector<CopcNode> nodes_;
};

}  // namespace geodrape
