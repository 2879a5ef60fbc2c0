#pragma once

#include <span>

#include "models/mesh/mesh_partition.hpp"

namespace geodrape::models {

/// Finds the vertices that share a position, and those that an LOD node must lock so that no crack opens at its border.
class MeshSeams {
public:
    /// Every node also keeps one vertex in each cube of side `latticeStep`, which stops flat ground from collapsing
    /// into triangles too long to follow the curve of the Earth.
    MeshSeams(const SharedMeshData& shared, std::span<const uint32_t> indices, std::span<const uint32_t> order,
              double latticeStep);

    /// An id that is the same for all vertices at one position.
    uint32_t placeOf(uint32_t vertex) const { return places_[vertex]; }
    /// Whether simplifying the node must leave this vertex alone, as when triangles outside the node use its position.
    bool mustKeep(uint32_t vertex, const TriangleRun& node) const { return !node.holds(users_[places_[vertex]]); }

private:
    void keepLattice(const SharedMeshData& shared, double step);

    std::vector<uint32_t> places_;
    /// For each position id, the shortest range of MeshPartition::order that contains all the triangles that use it.
    std::vector<TriangleRun> users_;
};

}  // namespace geodrape::models
