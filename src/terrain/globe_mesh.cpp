#include "terrain/globe_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <unordered_map>

namespace geodrape {
namespace {

/// Vertices lie on an integer lattice over a cube of this half size, so that faces and levels share them exactly.
constexpr int cubeHalf = 1 << 19;

/// A square on the cube. Seen from outside, `across` turns into `along` counter-clockwise.
struct Cell {
    glm::ivec3 corner;
    glm::ivec3 across;
    glm::ivec3 along;

    std::array<glm::ivec3, 4> corners() const {
        return {corner, corner + across, corner + across + along, corner + along};
    }
    glm::ivec3 centre() const { return corner + (across + along) / 2; }
    Cell child(int column, int row) const {
        return {corner + across / 2 * column + along / 2 * row, across / 2, along / 2};
    }
};

int latticeLength(const glm::ivec3& step) {
    return std::abs(step.x + step.y + step.z);
}

uint64_t keyOf(const glm::ivec3& point) {
    const auto bits = [](int coordinate) { return static_cast<uint64_t>(coordinate) + cubeHalf; };
    return bits(point.x) << 42U | bits(point.y) << 21U | bits(point.z);
}

class Builder {
public:
    Builder(const View& view, double errorPx) : view_(view), errorPx_(errorPx), seaLevelM_(drawnSeaLevelM(view)) {}

    GlobeMesh build() {
        for (int axis = 0; axis < 3; ++axis) {
            glm::ivec3 out(0);
            glm::ivec3 first(0);
            glm::ivec3 second(0);
            out[axis] = first[(axis + 1) % 3] = second[(axis + 2) % 3] = cubeHalf;
            refine({out - first - second, 2 * first, 2 * second});
            refine({-out - first - second, 2 * second, 2 * first});
        }
        for (const Cell& leaf : leaves_) {
            const auto corners = leaf.corners();
            const uint32_t centre = vertexAt(leaf.centre());
            for (size_t i = 0; i < 4; ++i) addFan(centre, corners[i], corners[(i + 1) % 4]);
        }
        mesh_.positions.reserve(points_.size());
        for (const glm::dvec3& point : points_) mesh_.positions.emplace_back((point - view_.eye()) * view_.axes());
        return std::move(mesh_);
    }

private:
    uint32_t vertexAt(const glm::ivec3& lattice) {
        const auto [entry, isNew] = vertices_.try_emplace(keyOf(lattice), static_cast<uint32_t>(points_.size()));
        if (isNew) {
            // Equal steps in angle make the cells nearly equal.
            const auto warp = [](int at) { return std::tan(at * (std::numbers::pi / 4 / cubeHalf)); };
            const glm::dvec3 radii = glm::dvec3(equatorRadiusM, equatorRadiusM, polarRadiusM) + seaLevelM_;
            points_.push_back(glm::normalize(glm::dvec3(warp(lattice.x), warp(lattice.y), warp(lattice.z))) * radii);
        }
        return entry->second;
    }

    void refine(const Cell& cell) {
        const glm::dvec3 centre = points_[vertexAt(cell.centre())];
        double radiusM = 0;
        for (const glm::ivec3& corner : cell.corners()) {
            radiusM = std::max(radiusM, glm::distance(points_[vertexAt(corner)], centre));
        }
        const double distanceM =
            std::max(glm::distance(view_.eye(), centre) - radiusM, view_.camera().eye.heightM - seaLevelM_);
        if (view_.behindHorizon(distanceM, 0) || !view_.sees({centre, view_.axes(), glm::dvec3(radiusM)})) return;

        const double sagM = radiusM * radiusM / (4 * polarRadiusM);
        if (sagM * view_.focalPx() <= errorPx_ * distanceM || latticeLength(cell.across) == 2) {
            leaves_.push_back(cell);
            return;
        }
        for (int quadrant = 0; quadrant < 4; ++quadrant) refine(cell.child(quadrant % 2, quadrant / 2));
    }

    /// Joins an edge to its cell's centre, through every vertex that finer neighbours have put on it.
    void addFan(uint32_t centre, const glm::ivec3& from, const glm::ivec3& to) {
        const glm::ivec3 middle = from + (to - from) / 2;
        if (latticeLength(to - from) > 2 && vertices_.contains(keyOf(middle))) {
            addFan(centre, from, middle);
            addFan(centre, middle, to);
        } else {
            mesh_.indices.insert(mesh_.indices.end(), {centre, vertexAt(from), vertexAt(to)});
        }
    }

    const View& view_;
    double errorPx_;
    double seaLevelM_;
    std::unordered_map<uint64_t, uint32_t> vertices_;
    std::vector<glm::dvec3> points_;
    std::vector<Cell> leaves_;
    GlobeMesh mesh_;
};

}  // namespace

GlobeMesh buildGlobeMesh(const View& view, double errorPx) {
    return Builder(view, errorPx).build();
}

double drawnSeaLevelM(const View& view) {
    constexpr double leastClearanceM = 0.25;
    return std::min(0.0, view.camera().eye.heightM - leastClearanceM);
}

}  // namespace geodrape
