#include "models/place/fitted_mapping.hpp"

#include <algorithm>
#include <array>
#include <glm/geometric.hpp>
#include <optional>
#include <vector>

#include "geo/box.hpp"

namespace geodrape::models {
namespace {

/// The error allowed at the checked points. Between them a kink, such as a datum grid's cell edge, can multiply it.
constexpr double toleranceM = 1e-4;
/// The lattice that is checked. Every other one of its points, on each axis, makes the fit.
constexpr int latticeAcross = 5;
constexpr int latticeLayers = 3;
constexpr size_t latticeSize = size_t{latticeAcross} * latticeAcross * latticeLayers;
/// Bounds the work on points that no halving brings together.
constexpr int maxHalvings = 40;

/// The coefficients of the parabola through three values at -1, 0 and 1.
std::array<glm::dvec3, 3> parabola(const glm::dvec3& low, const glm::dvec3& middle, const glm::dvec3& high) {
    return {middle, (high - low) / 2.0, (high + low) / 2.0 - middle};
}

/// Quadratic in x and y, which follows the Earth's curve for some kilometres, and linear in z, as heights are.
class Polynomial {
public:
    static std::optional<Polynomial> fit(const PointMapping& exact, const geo::Box& box) {
        std::array<glm::dvec3, latticeSize> lattice{};
        for (int index = 0; glm::dvec3 & point : lattice) {
            const glm::dvec3 step(index % latticeAcross, index / latticeAcross % latticeAcross,
                                  index / (latticeAcross * latticeAcross));  // NOLINT(bugprone-integer-division)
            point = box.min + box.size() * step / glm::dvec3(latticeAcross - 1, latticeAcross - 1, latticeLayers - 1);
            ++index;
        }
        std::array<glm::dvec3, latticeSize> images = lattice;
        exact(images);
        const Polynomial polynomial(box, images);
        const auto agrees = [&](const glm::dvec3& point, const glm::dvec3& image) {
            return glm::distance(polynomial(point), image) <= toleranceM;
        };
        return std::ranges::equal(lattice, images, agrees) ? std::optional(polynomial) : std::nullopt;
    }

    glm::dvec3 operator()(const glm::dvec3& point) const {
        const glm::dvec3 at = (point - centre_) * inverseHalfSize_;
        const auto row = [&](const std::array<glm::dvec3, 3>& terms) {
            return terms[0] + at.x * (terms[1] + at.x * terms[2]);
        };
        const auto layer = [&](const Layer& rows) {
            return row(rows[0]) + at.y * (row(rows[1]) + at.y * row(rows[2]));
        };
        return layer(middle_) + at.z * layer(slope_);
    }

private:
    /// Coefficients, indexed by the power of y and then of x.
    using Layer = std::array<std::array<glm::dvec3, 3>, 3>;

    Polynomial(const geo::Box& box, std::span<const glm::dvec3> images) : centre_(box.centre()) {
        for (int axis = 0; axis < 3; ++axis) inverseHalfSize_[axis] = box.size()[axis] > 0 ? 2 / box.size()[axis] : 0;
        const Layer bottom = fitLayer(images.first(size_t{latticeAcross} * latticeAcross));
        const Layer top = fitLayer(images.last(size_t{latticeAcross} * latticeAcross));
        for (size_t y = 0; y < 3; ++y) {
            for (size_t x = 0; x < 3; ++x) {
                middle_[y][x] = (top[y][x] + bottom[y][x]) / 2.0;
                slope_[y][x] = (top[y][x] - bottom[y][x]) / 2.0;
            }
        }
    }

    static Layer fitLayer(std::span<const glm::dvec3> images) {
        Layer rows{};
        for (size_t y = 0; y < 3; ++y)
            rows[y] = parabola(images[2 * y * latticeAcross], images[2 * y * latticeAcross + 2],
                               images[2 * y * latticeAcross + 4]);
        Layer layer{};
        for (size_t x = 0; x < 3; ++x) {
            const std::array<glm::dvec3, 3> column = parabola(rows[0][x], rows[1][x], rows[2][x]);
            for (size_t y = 0; y < 3; ++y) layer[y][x] = column[y];
        }
        return layer;
    }

    glm::dvec3 centre_;
    glm::dvec3 inverseHalfSize_{0};
    Layer middle_{};
    Layer slope_{};
};

/// Maps the points in place if they are few or one polynomial fits. Otherwise returns their bounding box.
std::optional<geo::Box> mapAtOnce(const PointMapping& exact, std::span<glm::dvec3> points, bool lastChance) {
    if (points.size() <= 2 * latticeSize || lastChance) {
        exact(points);
        return std::nullopt;
    }
    geo::Box box;
    for (const glm::dvec3& point : points) box.include(point);
    const std::optional<Polynomial> polynomial = Polynomial::fit(exact, box);
    if (!polynomial) return box;
    for (glm::dvec3& point : points) point = (*polynomial)(point);
    return std::nullopt;
}

/// Reorders the points, and `places` with them.
void mapInHalves(const PointMapping& exact, const glm::dvec3& axisScale, const geo::Box& box,
                 std::span<glm::dvec3> points, std::span<size_t> places, int halvings) {
    const glm::dvec3 size = box.size() * axisScale;
    const int axis = size.z > std::max(size.x, size.y) ? 2 : size.y > size.x ? 1 : 0;
    const double middle = box.centre()[axis];
    size_t lowCount = 0;
    for (size_t index = 0; index < points.size(); ++index) {
        if (points[index][axis] >= middle) continue;
        std::swap(points[index], points[lowCount]);
        std::swap(places[index], places[lowCount++]);
    }
    for (const auto& [first, count] : {std::pair(size_t{0}, lowCount), std::pair(lowCount, points.size() - lowCount)}) {
        const std::span half = points.subspan(first, count);
        if (const std::optional<geo::Box> unfitted =
                mapAtOnce(exact, half, halvings == maxHalvings || count == points.size())) {
            mapInHalves(exact, axisScale, *unfitted, half, places.subspan(first, count), halvings + 1);
        }
    }
}

}  // namespace

void applyFitted(const PointMapping& exact, const glm::dvec3& axisScale, std::span<glm::dvec3> points) {
    const std::optional<geo::Box> unfitted = mapAtOnce(exact, points, false);
    if (!unfitted) return;
    std::vector<glm::dvec3> sorted(points.begin(), points.end());
    std::vector<size_t> places(points.size());
    for (size_t index = 0; index < places.size(); ++index) places[index] = index;
    mapInHalves(exact, axisScale, *unfitted, sorted, places, 1);
    for (size_t index = 0; index < places.size(); ++index) points[places[index]] = sorted[index];
}

}  // namespace geodrape::models
