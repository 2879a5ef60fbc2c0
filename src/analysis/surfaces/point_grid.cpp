#include "analysis/surfaces/point_grid.hpp"

#include <algorithm>
#include <array>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <numeric>
#include <utility>

namespace geodrape::analysis {
namespace {

constexpr double pointsPerCell = 4;

/// Half the width of the disc at its widest between two values of y; negative if it does not reach there.
double halfChordM(const Disc& disc, double lowY, double highY) {
    const double asideM = disc.centre.y - std::clamp(disc.centre.y, lowY, highY);
    return std::abs(asideM) > disc.radiusM ? -1 : std::sqrt(disc.radiusM * disc.radiusM - asideM * asideM);
}

}  // namespace

bool PlanBox::overlaps(const Disc& disc) const {
    return squared(glm::max(glm::max(low - disc.centre, disc.centre - high), 0.0)) <= disc.radiusM * disc.radiusM;
}

PointGrid::PointGrid(std::span<const glm::dvec3> points)
    : baseM_(points.front().z), points_(points.size()), exposures_(points.size()) {
    for (const glm::dvec3& point : points) box_.include(point);
    const glm::dvec2 sizeM = box_.high - box_.low;
    const double cells = std::ceil(static_cast<double>(points.size()) / pointsPerCell);
    cellsPerM_ = 1 / std::max({std::sqrt(sizeM.x * sizeM.y / cells), std::max(sizeM.x, sizeM.y) / cells, 1e-6});
    size_ = glm::ivec2(sizeM * cellsPerM_) + 1;

    // A counting sort by cell. Counts go two places on, so that filling in leaves each cell's start in its own place.
    std::vector<uint32_t> cellOf(points.size());
    starts_.resize(static_cast<size_t>(size_.x) * size_.y + 2);
    for (size_t i = 0; i < points.size(); ++i) {
        const glm::ivec2 cell((glm::dvec2(points[i]) - box_.low) * cellsPerM_);
        cellOf[i] = cell.y * size_.x + cell.x;
        ++starts_[cellOf[i] + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    const glm::dvec3 origin(box_.low, baseM_);
    for (size_t i = 0; i < points.size(); ++i) points_[starts_[cellOf[i] + 1]++] = points[i] - origin;
    starts_.pop_back();
}

double PointGrid::crowding() const {
    double sum = 0;
    for (size_t cell = 1; cell < starts_.size(); ++cell) {
        const double count = starts_[cell] - starts_[cell - 1];
        sum += count * count;
    }
    return sum / static_cast<double>(points_.size());
}

void PointGrid::build(std::span<glm::dvec3> points, std::vector<PointGrid>& grids) {
    constexpr size_t fewestToSplit = 1000;
    constexpr double mostCrowding = 100;
    PointGrid grid(points);
    if (points.size() < fewestToSplit || grid.crowding() <= mostCrowding) {
        grids.push_back(std::move(grid));
        return;
    }
    const int axis = grid.size_.x > grid.size_.y ? 0 : 1;
    const size_t half = points.size() / 2;
    std::ranges::nth_element(points, points.begin() + static_cast<ptrdiff_t>(half), {},
                             [&](const glm::dvec3& point) { return point[axis]; });
    build(points.first(half), grids);
    build(points.subspan(half), grids);
}

std::vector<PointGrid> PointGrid::build(std::span<glm::dvec3> points) {
    std::vector<PointGrid> grids;
    if (!points.empty()) build(points, grids);
    return grids;
}

void PointGrid::collect(const Disc& disc, const Disc& clip, std::vector<PlanPoint>& found) const {
    if (!box_.overlaps(PlanBox::around(disc))) return;
    const Disc near{disc.centre - box_.low, disc.radiusM};
    const Disc inner{clip.centre - box_.low, clip.radiusM};
    const bool isClipped = std::isfinite(clip.radiusM);
    const auto cellAt = [&](double metres, int cells) {
        return static_cast<int>(std::clamp(metres * cellsPerM_, 0.0, cells - 1.0));
    };
    std::array<uint32_t, 64> inside;  // NOLINT(cppcoreguidelines-pro-type-member-init): clearing it costs a tenth.
    size_t count = 0;
    const auto flush = [&] {
        for (const uint32_t i : std::span(inside).first(std::exchange(count, 0))) {
            const glm::dvec2 at(points_[i]);
            if (isClipped && squared(at - inner.centre) > inner.radiusM * inner.radiusM) continue;
            found.emplace_back(at - near.centre, baseM_ + points_[i].z, &exposures_[i]);
        }
    };
    const double cellM = 1 / cellsPerM_;
    const int lastRow = cellAt(near.centre.y + near.radiusM, size_.y);
    for (int row = cellAt(near.centre.y - near.radiusM, size_.y); row <= lastRow; ++row) {
        double westM = near.centre.x - near.radiusM;
        double eastM = near.centre.x + near.radiusM;
        if (isClipped) {
            const double halfM = halfChordM(inner, row * cellM, (row + 1) * cellM);
            westM = std::max(westM, inner.centre.x - halfM);
            eastM = std::min(eastM, inner.centre.x + halfM);
            if (westM > eastM) continue;
        }
        const uint32_t* starts = &starts_[static_cast<size_t>(row) * size_.x];
        const uint32_t end = starts[cellAt(eastM, size_.x) + 1];
        for (uint32_t i = starts[cellAt(westM, size_.x)]; i < end; ++i) {
            if (count == inside.size()) flush();
            // About half of the points are inside, so a branch here would often be mispredicted.
            inside[count] = i;
            count += squared(glm::dvec2(points_[i]) - near.centre) <= near.radiusM * near.radiusM ? 1 : 0;
        }
    }
    flush();
}

size_t PointGrid::bytes() const {
    return sizeof(PointGrid) + starts_.size() * sizeof(uint32_t) + points_.size() * (sizeof(glm::vec3) + 1);
}

}  // namespace geodrape::analysis
