#include "models/mesh/mesh_seams.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "formats/mesh/numbering.hpp"

namespace geodrape::models {
namespace {

constexpr TriangleRun noTriangles{UINT32_MAX, 0};
constexpr TriangleRun moreThanAnyNode{0, UINT32_MAX};

std::vector<uint32_t> numberPlaces(std::span<const glm::dvec3> positions) {
    formats::Numbering<glm::dvec3> numbering;
    std::vector<uint32_t> places;
    places.reserve(positions.size());
    // Adding zero turns -0 into 0.
    for (const glm::dvec3& position : positions) places.push_back(numbering.numberOf(position + 0.0));
    return places;
}

}  // namespace

MeshSeams::MeshSeams(const SharedMeshData& shared, std::span<const uint32_t> indices, std::span<const uint32_t> order,
                     double latticeStep)
    : places_(numberPlaces(shared.positions)), users_(std::ranges::max(places_) + 1, noTriangles) {
    for (uint32_t rank = 0; rank < order.size(); ++rank) {
        for (const uint32_t vertex : indices.subspan(size_t{3} * order[rank], 3)) {
            TriangleRun& users = users_[places_[vertex]];
            users = {std::min(users.first, rank), rank + 1};
        }
    }
    keepLattice(shared, latticeStep);
}

void MeshSeams::keepLattice(const SharedMeshData& shared, double step) {
    struct Nearest {
        double offCentre = HUGE_VAL;
        uint32_t place = 0;
    };
    formats::Numbering<glm::dvec3> cells;
    std::vector<Nearest> nearest;
    for (size_t vertex = 0; vertex < places_.size(); ++vertex) {
        if (users_[places_[vertex]].end == 0) continue;
        const glm::dvec3 inSteps = shared.positions[vertex] * shared.axisScale / step;
        const glm::dvec3 cell = glm::floor(inSteps) + 0.5;
        const uint32_t number = cells.numberOf(cell);
        nearest.resize(cells.keys().size());
        const double offCentre = glm::distance(inSteps, cell);
        if (offCentre < nearest[number].offCentre) nearest[number] = {offCentre, places_[vertex]};
    }
    for (const Nearest& kept : nearest) users_[kept.place] = moreThanAnyNode;
}

}  // namespace geodrape::models
