#include "terrain/cube.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace geodrape::terrain {
namespace {

constexpr double quarterTurn = std::numbers::pi / 2;

/// The Earth-centred axes of a face's x, its y, and its normal.
glm::ivec3 axesOf(int face) {
    const int out = face / 2;
    const int next = (out + 1) % 3;
    const int last = (out + 2) % 3;
    return face % 2 == 0 ? glm::ivec3(next, last, out) : glm::ivec3(last, next, out);
}

double signOf(int face) {
    return face % 2 == 0 ? 1 : -1;
}

double warped(double share) {
    return std::tan((share - 0.5) * quarterTurn);
}

}  // namespace

glm::dvec3 upAt(const FacePoint& point) {
    const glm::ivec3 axes = axesOf(point.face);
    glm::dvec3 onCube;
    onCube[axes.x] = warped(point.at.x);
    onCube[axes.y] = warped(point.at.y);
    onCube[axes.z] = signOf(point.face);
    return glm::normalize(onCube);
}

glm::dvec3 upAt(const LatticePoint& point) {
    const glm::dvec3 share = glm::dvec3(point) / static_cast<double>(latticeSide);
    return glm::normalize(glm::dvec3(warped(share.x), warped(share.y), warped(share.z)));
}

std::optional<glm::dvec2> onFace(int face, const glm::dvec3& up) {
    const glm::ivec3 axes = axesOf(face);
    const double out = up[axes.z] * signOf(face);
    if (!(out > 0.2)) return std::nullopt;
    return glm::dvec2(std::atan(up[axes.x] / out), std::atan(up[axes.y] / out)) / quarterTurn + 0.5;
}

std::vector<glm::dvec3> upsOver(const FacePoint& first, int level, int side) {
    const glm::ivec3 axes = axesOf(first.face);
    std::vector<glm::dvec2> steps(side);
    for (int i = 0; i < side; ++i)
        steps[i] = {warped(first.at.x + std::ldexp(i, -level)), warped(first.at.y + std::ldexp(i, -level))};
    std::vector<glm::dvec3> ups(steps.size() * steps.size());
    for (size_t i = 0; i < ups.size(); ++i) {
        ups[i][axes.x] = steps[i % side].x;
        ups[i][axes.y] = steps[i / side].y;
        ups[i][axes.z] = signOf(first.face);
        ups[i] = glm::normalize(ups[i]);
    }
    return ups;
}

glm::dvec2 onFace(int face, const LatticePoint& point) {
    const glm::ivec3 axes = axesOf(face);
    return glm::dvec2(point[axes.x], point[axes.y]) / static_cast<double>(latticeSide);
}

double interpolateBlock(const float* samples, const glm::dvec2& share) {
    constexpr int side = blockCells + 1;
    const glm::dvec2 at = glm::clamp(share, 0.0, 1.0) * double{blockCells};
    const glm::ivec2 low = glm::min(glm::ivec2(at), blockCells - 1);
    const auto alongRow = [&](int y) {
        return glm::mix<double>(samples[y * side + low.x], samples[y * side + low.x + 1], at.x - low.x);
    };
    return glm::mix(alongRow(low.y), alongRow(low.y + 1), at.y - low.y);
}

HeightBlockId HeightBlockId::containing(const FacePoint& point, int level) {
    const int across = 1 << (level - rootLevel);
    const glm::ivec2 index = glm::min(glm::ivec2(point.at * static_cast<double>(across)), across - 1);
    return {point.face, level, index.x, index.y};
}

FacePoint toFace(const glm::dvec3& up) {
    const glm::dvec3 size = glm::abs(up);
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    const int face = 2 * axis + (up[axis] < 0 ? 1 : 0);
    return {face, glm::clamp(onFace(face, up).value_or(glm::dvec2(0)), 0.0, 1.0)};
}

LatticePoint HeightBlockId::latticePoint(int column, int row) const {
    const glm::ivec3 axes = axesOf(face);
    LatticePoint point;
    point[axes.x] = (x * blockCells + column) << (finestLevel - level);
    point[axes.y] = (y * blockCells + row) << (finestLevel - level);
    point[axes.z] = face % 2 == 0 ? latticeSide : 0;
    return point;
}

geo::GeoBox HeightBlockId::bounds() const {
    // Where the cube's faces meet, a block is a rhombus, and reaches furthest from its middle.
    return geo::GeoBox::at(geo::toGeodetic(upAt(facePoint({0.5, 0.5})), 0)).grownBy(0.84 * blockCells * cellM(level));
}

geo::OrientedBox HeightBlockId::enclosure(double lowestM, double highestM) const {
    std::array<glm::dvec3, 18> points{};
    glm::dvec3 middle(0);
    for (size_t i = 0; i < 9; ++i) {
        const glm::dvec3 up = upAt(facePoint(glm::dvec2(i % 3, i / 3) / 2.0));
        if (i == 4) middle = up;
        points[2 * i] = geo::toEcef(up, lowestM);
        points[2 * i + 1] = geo::toEcef(up, highestM);
    }
    const glm::dvec3 along = glm::normalize(glm::cross(middle, points[10] - points[6]));
    return geo::OrientedBox::around(points, {glm::cross(along, middle), along, middle});
}

uint64_t HeightBlockId::key() const {
    return static_cast<uint64_t>(face * 32 + level) << 48U | static_cast<uint64_t>(x) << 24U | static_cast<uint64_t>(y);
}

}  // namespace geodrape::terrain
