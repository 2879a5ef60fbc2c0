#include "models/cloud/cloud_spacing.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <span>

#include "geo/box.hpp"

namespace geodrape::models {
namespace {

/// Points are measured in patches of at most this many neighbours.
constexpr size_t largestPatch = 48;
/// Smaller groups count as isolated points.
constexpr size_t smallestPatch = 6;
/// Fewer than this can lie in a plane by chance.
constexpr size_t smallestSurface = 12;
/// The largest spacing of a flat patch, as a multiple of the fallback.
constexpr double sparsestSurface = 128;
/// The same limit for scattered points. Foliage has depth, which hides its gaps; larger discs only make blobs.
constexpr double sparsestScatter = 2;

struct Member {
    glm::dvec3 position;
    size_t index;
};

struct Patch {
    std::span<const Member> members;
    /// Zero if it cannot be measured.
    double spacing;
};

/// Points spread evenly over a length L have a variance of L²/12. So the invariants of their covariance give the
/// length, area and volume that they fill, at any slope.
double spacingOf(std::span<const Member> members, double fallback) {
    if (members.size() < smallestPatch) return 0;
    const auto count = static_cast<double>(members.size());
    glm::dvec3 sum(0);
    glm::dvec3 squares(0);
    glm::dvec3 products(0);
    for (const Member& member : members) {
        const glm::dvec3 d = member.position - members[0].position;
        sum += d;
        squares += d * d;
        products += glm::dvec3(d.y * d.z, d.z * d.x, d.x * d.y);
    }
    const glm::dvec3 v = (squares - sum * sum / count) * (12 / (count - 1));
    const glm::dvec3 c =
        (products - glm::dvec3(sum.y * sum.z, sum.z * sum.x, sum.x * sum.y) / count) * (12 / (count - 1));
    const double lengthSquared = v.x + v.y + v.z;
    const double areaSquared = std::max(0.0, v.x * v.y + v.y * v.z + v.z * v.x - glm::dot(c, c));
    const double volumeSquared = glm::determinant(glm::dmat3(v.x, c.z, c.y, c.z, v.y, c.x, c.y, c.x, v.z));

    const double onSurface = std::sqrt(std::sqrt(areaSquared) / count);
    const double onWire = std::sqrt(std::max(0.0, lengthSquared)) / count;
    const double spacing = std::max(onSurface, onWire);
    if (!std::isfinite(spacing)) return 0;
    // The ratio is a third for a ball of points, and zero for a plane.
    const bool flat = onWire > onSurface || volumeSquared * lengthSquared <= 0.1 * areaSquared * areaSquared;
    const double most = fallback * (flat && members.size() >= smallestSurface ? sparsestSurface : sparsestScatter);
    return most > 0 ? std::min(spacing, most) : spacing;
}

/// Halving a box, not a count, sets outliers apart long before the patches are small.
void findPatches(std::span<Member> members, double fallback, int levelsLeft, std::vector<Patch>& patches) {
    geo::Box box;
    for (const Member& member : members) box.include(member.position);
    const glm::dvec3 size = box.size();
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    const double middle = box.centre()[axis];

    const auto inMiddleHalf = [&](const Member& member) {
        return std::abs(member.position[axis] - middle) <= size[axis] / 4;
    };
    const bool onePatch = members.size() <= largestPatch && std::ranges::any_of(members, inMiddleHalf);
    size_t lower = 0;
    if (!onePatch && members.size() >= smallestPatch && levelsLeft > 0) {
        // Swapping every time spares a branch that cannot be predicted.
        for (Member& member : members) {
            const bool below = member.position[axis] < middle;
            std::swap(member, members[lower]);
            lower += below ? 1 : 0;
        }
    }
    if (lower == 0 || lower == members.size()) {
        patches.push_back({members, spacingOf(members, fallback)});
        return;
    }
    findPatches(members.first(lower), fallback, levelsLeft - 1, patches);
    findPatches(members.subspan(lower), fallback, levelsLeft - 1, patches);
}

/// The spacing of the median point among those that have one, or zero.
double typicalSpacing(std::vector<Patch> patches) {
    std::erase_if(patches, [](const Patch& patch) { return patch.spacing == 0; });
    std::ranges::sort(patches, {}, &Patch::spacing);
    size_t total = 0;
    for (const Patch& patch : patches) total += patch.members.size();
    size_t passed = 0;
    for (const Patch& patch : patches) {
        passed += patch.members.size();
        if (2 * passed >= total) return patch.spacing;
    }
    return 0;
}

}  // namespace

void measureSpacing(FileChunk& chunk, const glm::dvec3& axisScale, double fallback) {
    std::vector<Member> members;
    members.reserve(chunk.positions.size());
    for (const glm::dvec3& position : chunk.positions) members.push_back({position * axisScale, members.size()});
    std::vector<Patch> patches;
    constexpr int deepestLevel = 100;
    if (!members.empty()) findPatches(members, fallback, deepestLevel, patches);

    const double typical = typicalSpacing(patches);
    chunk.spacing = typical > 0 ? typical : fallback;
    chunk.attributes.points.resize(chunk.positions.size());
    for (const Patch& patch : patches) {
        const double steps = patch.spacing > 0 ? std::round(8 * std::log2(patch.spacing / typical)) : 0;
        const auto code = static_cast<uint8_t>(std::clamp(PointAttributes::evenSpacingCode + steps, 0.0, 255.0));
        for (const Member& member : patch.members) chunk.attributes.points[member.index].spacingCode = code;
    }
}

}  // namespace geodrape::models
