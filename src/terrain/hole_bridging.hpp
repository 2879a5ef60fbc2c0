#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <glm/vec2.hpp>
#include <optional>
#include <unordered_map>

namespace geodrape::terrain {

/// Holes up to this width in a survey (a cloud, a mesh or a fine elevation source) are interpolated from the survey's
/// own heights. In a small survey, the limit is a quarter of its size.
constexpr double widestBridgedHoleM = 8;

/// One layer's height at one place, with nothing blended in from other layers.
struct LayerHeight {
    /// NaN for no data.
    double heightM = NAN;
    /// The spacing of the layer's data there.
    float resolutionM = INFINITY;
    /// The width of the hole that the height was interpolated across, or 0 where it was measured.
    float holeM = 0;
    /// Whether the place lies more than one point spacing outside a cloud. Such a height is good enough only to close a
    /// seam between two surveys.
    bool isBeyondEdge = false;
    /// Whether a cloud has points at two levels there, as under a canopy or a bridge.
    bool isLayered = false;
    /// Whether the sea's surface has replaced the layer's depth.
    bool isSeaSurface = false;
};

/// Interpolates across small holes in a raster or a mesh: linearly along four lines through the place, which is exact
/// on a plane. It never extends the outer edge of the data. All lengths are in the caller's unit.
class HoleBridger {
public:
    /// Gives NaN where there is no data.
    using HeightAt = std::function<double(const glm::dvec2&)>;
    /// An interpolated height, and the width of the hole there.
    struct Bridge {
        double heightM = 0;
        double width = 0;
    };

    /// The edge of a hole is found to within `resolution`.
    HoleBridger(HeightAt heightAt, double widest, double resolution)
        : heightAt_(std::move(heightAt)), widest_(widest), resolution_(resolution) {}

    /// Interpolates at a place with no data. Empty unless the place is in a small hole or a narrow crack.
    std::optional<Bridge> bridge(const glm::dvec2& at);

private:
    /// Where a line leaves a hole: its distance in steps along the line, and the height there.
    struct Edge {
        double steps = 0;
        double heightM = 0;
    };

    std::optional<Edge> findEdge(const glm::dvec2& from, const glm::dvec2& step, double maxSteps) const;
    /// A quick test on a coarse lattice, which spares the search in large empty areas.
    bool hasDataNear(const glm::dvec2& at);

    HeightAt heightAt_;
    double widest_;
    double resolution_;
    /// The results of hasDataNear(), by lattice cell.
    std::unordered_map<uint64_t, bool> hasDataNear_;
};

}  // namespace geodrape::terrain
