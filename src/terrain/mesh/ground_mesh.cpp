#include "terrain/mesh/ground_mesh.hpp"

#include <algorithm>
#include <cmath>

#include "terrain/mesh/rtin.hpp"

namespace geodrape::terrain {
namespace {

/// A vertex of the old or the new RTIN, with its position on both. On an RTIN that lacks it, that is the midpoint of
/// the edge that it splits.
struct MorphVertex {
    LatticePoint at;
    RtinVertex from;
    RtinVertex to;
    /// Whether either RTIN has this vertex.
    bool isVertex = false;
};

RtinVertex halfway(const RtinVertex& first, const RtinVertex& second) {
    return {(first.ecef + second.ecef) / 2.0, (first.heightM + second.heightM) / 2};
}

class Mesher {
public:
    Mesher(const Rtin& from, const Rtin& to, const GroundMesh* last, GroundMesh& mesh)
        : from_(from), to_(to), mesh_(mesh) {
        if (last == nullptr) return;
        for (const GroundMesh::Part& part : last->parts) lastPatches_[part.patch->id.key()] = part.patch;
    }

    void run() {
        for (int face = 0; face < cubeFaces; ++face) {
            const HeightBlockId id{face};
            std::array<MorphVertex, 4> corners{};
            for (size_t i = 0; i < 4; ++i) {
                const LatticePoint at = id.latticePoint(blockCorners[i].x * blockCells, blockCorners[i].y * blockCells);
                corners[i] = {at, from_.points.at(at), to_.points.at(at)};
            }
            descend(id, corners, from_.ground->nodes[face], to_.ground->nodes[face]);
        }
    }

private:
    MorphVertex between(const MorphVertex& first, const MorphVertex& second) const {
        const std::optional<LatticePoint> at = middleOf(first.at, second.at);
        if (!at) return {};
        const auto after = to_.points.find(*at);
        const auto before = &from_ == &to_ ? after : from_.points.find(*at);
        return {*at, before != from_.points.end() ? before->second : halfway(first.from, second.from),
                after != to_.points.end() ? after->second : halfway(first.to, second.to),
                before != from_.points.end() || after != to_.points.end()};
    }

    /// Descends to where both quadtrees have a leaf, so that one block of each shades the patch.
    void descend(const HeightBlockId& id, const std::array<MorphVertex, 4>& corners, const GroundNode& before,
                 const GroundNode& after) {
        const size_t diagonal = (id.x ^ id.y) & 1;
        const MorphVertex middle = between(corners[diagonal], corners[diagonal + 2]);
        if (before.firstChild == 0 && after.firstChild == 0) return addPart(id, corners, middle, before, after);

        const std::array<MorphVertex, 9> vertices{
            corners[0], between(corners[0], corners[1]), corners[1], between(corners[0], corners[3]),
            middle,     between(corners[1], corners[2]), corners[3], between(corners[3], corners[2]),
            corners[2]};
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            const auto childOf = [&](const GroundNode& node, const Rtin& rtin) -> const GroundNode& {
                return node.firstChild == 0 ? node : rtin.ground->nodes[node.firstChild + quadrant];
            };
            const size_t first = quadrant / 2 * 3 + quadrant % 2;
            descend(id.child(quadrant),
                    {vertices[first], vertices[first + 1], vertices[first + 4], vertices[first + 3]},
                    childOf(before, from_), childOf(after, to_));
        }
    }

    void addPart(const HeightBlockId& id, const std::array<MorphVertex, 4>& corners, const MorphVertex& middle,
                 const GroundNode& before, const GroundNode& after) {
        patch_ = {.id = id, .range = {INFINITY, -INFINITY}};
        vertexIndices_.clear();
        places_.clear();
        for (size_t i = 0; i < 4; ++i) addTriangles(middle, corners[i], corners[(i + 1) % 4]);
        mesh_.morphs |= before.heights != after.heights;
        mesh_.bytes += patch_.bytes();
        mesh_.triangles += patch_.indices.size() / 3;

        std::shared_ptr<const GroundPatch>& last = lastPatches_[id.key()];
        if (!last || last->vertices != patch_.vertices || last->indices != patch_.indices) {
            patch_.box = geo::OrientedBox::around(places_, id.enclosure(0, 0).axes);
            // A copy has no spare capacity.
            last = std::make_shared<GroundPatch>(patch_);
        }
        mesh_.parts.push_back({last, before.heights, after.heights});
    }

    void addTriangles(const MorphVertex& apex, const MorphVertex& first, const MorphVertex& second) {
        if (const MorphVertex middle = between(first, second); middle.isVertex) {
            addTriangles(middle, apex, first);
            addTriangles(middle, second, apex);
        } else {
            patch_.indices.insert(patch_.indices.end(), {indexOf(apex), indexOf(first), indexOf(second)});
        }
    }

    uint32_t indexOf(const MorphVertex& vertex) {
        const auto [entry, isNew] =
            vertexIndices_.try_emplace(vertex.at, static_cast<uint32_t>(patch_.vertices.size()));
        if (!isNew) return entry->second;
        const glm::dvec3 wholeM = glm::floor(vertex.to.ecef);
        patch_.vertices.push_back({wholeM,
                                   vertex.to.ecef - wholeM,
                                   vertex.from.ecef - vertex.to.ecef,
                                   {vertex.from.heightM, vertex.to.heightM},
                                   patch_.id.shareOf(onFace(patch_.id.face, vertex.at))});
        patch_.range.include(
            {std::min(vertex.from.heightM, vertex.to.heightM), std::max(vertex.from.heightM, vertex.to.heightM)});
        places_.push_back(vertex.to.ecef);
        if (vertex.from.ecef != vertex.to.ecef) {
            places_.push_back(vertex.from.ecef);
            mesh_.morphs = true;
        }
        return entry->second;
    }

    const Rtin& from_;
    const Rtin& to_;
    GroundMesh& mesh_;
    std::unordered_map<uint64_t, std::shared_ptr<const GroundPatch>> lastPatches_;

    GroundPatch patch_;
    std::unordered_map<LatticePoint, uint32_t, LatticeHash> vertexIndices_;
    std::vector<glm::dvec3> places_;
};

}  // namespace

GroundMesh buildGroundMesh(std::shared_ptr<const Ground> ground, const GroundMesh* last, bool morphs) {
    GroundMesh mesh{.ground = std::move(ground)};
    mesh.rtin =
        last != nullptr && last->ground == mesh.ground ? last->rtin : std::make_shared<Rtin>(triangulate(mesh.ground));
    Mesher(last != nullptr && morphs ? *last->rtin : *mesh.rtin, *mesh.rtin, last, mesh).run();
    constexpr size_t bytesPerPoint = 80;
    mesh.bytes += mesh.rtin->points.size() * bytesPerPoint;
    return mesh;
}

}  // namespace geodrape::terrain
