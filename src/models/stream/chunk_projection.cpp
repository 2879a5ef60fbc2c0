#include "models/stream/chunk_projection.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace geodrape::models {
namespace {

/// False for NaN, and for what a float cannot square.
bool hasPlace(const glm::dvec3& point) {
    return std::abs(point.x) + std::abs(point.y) + std::abs(point.z) < 1e18;
}

/// The projection's Jacobian at `at`, per tree unit, by finite differences over `reach` units.
glm::dmat3 unitSteps(const Projection& projection, const glm::dvec3& at, double reach, const glm::dvec3& axisScale) {
    if (!(reach > 0)) reach = 1;
    std::array<glm::dvec3, 4> probes{at, at, at, at};
    for (int axis = 0; axis < 3; ++axis) probes[axis][axis] += reach / axisScale[axis];
    projection.apply(probes);
    return glm::dmat3(probes[0] - probes[3], probes[1] - probes[3], probes[2] - probes[3]) / reach;
}

/// The lengths of the columns, shortest first. One that could not be projected counts as zero.
std::array<double, 3> stepLengths(const glm::dmat3& steps) {
    std::array<double, 3> lengths{};
    for (int axis = 0; axis < 3; ++axis) lengths[axis] = hasPlace(steps[axis]) ? glm::length(steps[axis]) : 0;
    std::ranges::sort(lengths);
    return lengths;
}

glm::dmat3 orthonormal(const glm::dmat3& steps) {
    const glm::dvec3 z = glm::normalize(steps[2]);
    const glm::dvec3 y = glm::normalize(glm::cross(z, steps[0]));
    return hasPlace(y) ? glm::dmat3(glm::cross(y, z), y, z) : glm::dmat3(1);
}

/// A box's corners and the middles of its edges, faces and body, with x running fastest.
using Lattice = std::array<glm::dvec3, 27>;

Lattice latticeOf(const geo::Box& box) {
    Lattice lattice{};
    for (int i = 0; i < 27; ++i)
        lattice[i] = box.min + box.size() * glm::dvec3(glm::ivec3(i % 3, i / 3 % 3, i / 9)) / 2.0;
    return lattice;
}

/// How far the lattice's rows bow, in each of the box's directions.
glm::dvec3 bowOf(const Lattice& lattice, const glm::dmat3& axes) {
    glm::dvec3 bow(0);
    for (const int stride : {1, 3, 9}) {
        for (int i = 0; i < 27; ++i) {
            if (i / stride % 3 != 1) continue;
            bow = glm::max(bow, glm::abs((lattice[i] - (lattice[i - stride] + lattice[i + stride]) / 2.0) * axes));
        }
    }
    return bow;
}

/// The index of a point near the median, which outliers do not move. Empty if no point is valid.
std::optional<size_t> centralPoint(std::span<const glm::dvec3> points) {
    std::vector<size_t> some;
    for (size_t stride = points.size() / 64 + 1; some.empty() && stride > 0; stride = stride > 1 ? 1 : 0) {
        for (size_t i = 0; i < points.size(); i += stride) {
            if (hasPlace(points[i])) some.push_back(i);
        }
    }
    if (some.empty()) return std::nullopt;
    glm::dvec3 median(0);
    for (int axis = 0; axis < 3; ++axis) {
        const auto middle = some.begin() + static_cast<ptrdiff_t>(some.size() / 2);
        std::ranges::nth_element(some, middle, {}, [&](size_t i) { return points[i][axis]; });
        median[axis] = points[*middle][axis];
    }
    return std::ranges::min(some, {}, [&](size_t i) { return glm::distance(points[i], median); });
}

/// Removes the points that could not be projected.
void dropInvalidPoints(FileChunk& chunk) {
    size_t kept = 0;
    for (size_t i = 0; i < chunk.positions.size(); ++i) {
        if (!hasPlace(chunk.positions[i])) continue;
        chunk.positions[kept] = chunk.positions[i];
        chunk.attributes.points[kept++] = chunk.attributes.points[i];
    }
    chunk.positions.resize(kept);
    chunk.attributes.points.resize(kept);
}

/// Collapses each triangle with an invalid corner to a point, which keeps the index ranges of the mesh's parts.
void collapseInvalidTriangles(FileChunk& chunk, size_t soundVertex) {
    const auto lost = [&](uint32_t vertex) { return !hasPlace(chunk.positions[vertex]); };
    for (size_t first = 0; first + 3 <= chunk.attributes.indices.size(); first += 3) {
        const std::span corners(chunk.attributes.indices.data() + first, 3);
        if (std::ranges::any_of(corners, lost)) std::ranges::fill(corners, static_cast<uint32_t>(soundVertex));
    }
    std::ranges::replace_if(chunk.positions, std::not_fn(hasPlace), glm::dvec3(chunk.positions[soundVertex]));
}

/// East, north and up at a point of model space, in its axes.
glm::dmat3 uprightAxes(const glm::dvec3& at, const glm::dmat4& toEarth) {
    const glm::dmat3 enu = geo::enuAxes(geo::toGeodetic(glm::dvec3(toEarth * glm::dvec4(at, 1))));
    return orthonormal(glm::transpose(glm::dmat3(toEarth)) * enu);
}

}  // namespace

ProjectedNode projectNode(const TreeNode& node, const Projection& projection, const glm::dvec3& axisScale) {
    ProjectedNode projected{.node = node, .error = node.error};
    Lattice lattice = latticeOf(node.bounds);
    if (!std::ranges::all_of(lattice, hasPlace)) return projected;
    projection.apply(lattice);
    if (!std::ranges::all_of(lattice, hasPlace)) return projected;

    const double reach = glm::length(node.bounds.size() * axisScale) / 4;
    const glm::dmat3 steps = unitSteps(projection, node.bounds.centre(), reach, axisScale);
    geo::OrientedBox box = geo::OrientedBox::around(lattice, orthonormal(steps));
    const glm::dvec3 bow = bowOf(lattice, box.axes);
    if (glm::length(bow) > 0.3 * glm::length(box.halfSize) + 0.01) return projected;

    projected.error = node.error * stepLengths(steps).back();
    // Between the lattice's points a smooth surface bows a quarter as much. Splats and coarse levels overhang too.
    box.halfSize += bow / 2.0 + projected.error;
    projected.box = box;
    return projected;
}

ProjectedChunk projectChunk(FileChunk source, const Projection& projection, const glm::dvec3& axisScale,
                            const glm::dmat4& toEarth) {
    ProjectedChunk result;
    if (const auto middle = centralPoint(source.positions); middle && source.spacing > 0) {
        const glm::dmat3 steps = unitSteps(projection, source.positions[*middle], 16 * source.spacing, axisScale);
        result.chunk.spacing = static_cast<float>(source.spacing * stepLengths(steps)[1]);
    }
    projection.apply(source.positions);
    const std::optional<size_t> middle = centralPoint(source.positions);
    if (!middle) return {};

    const glm::dvec3 origin = source.positions[*middle];
    if (!std::ranges::all_of(source.positions, hasPlace)) {
        source.attributes.points.empty() ? collapseInvalidTriangles(source, *middle) : dropInvalidPoints(source);
    }
    result.box = geo::OrientedBox::around(source.positions, uprightAxes(origin, toEarth));
    result.chunk.origin = origin;
    result.chunk.positions.reserve(source.positions.size());
    for (const glm::dvec3& position : source.positions) result.chunk.positions.emplace_back(position - origin);
    result.chunk.attributes = std::move(source.attributes);
    return result;
}

geo::OrientedBox transformed(const geo::OrientedBox& box, const glm::dmat4& toEarth) {
    const glm::dmat3 linear(toEarth);
    const double scale = glm::length(linear[0]);
    return {glm::dvec3(toEarth * glm::dvec4(box.centre, 1)), linear * box.axes / scale, box.halfSize * scale};
}

}  // namespace geodrape::models
