#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <vector>

#include "geo/proj_context.hpp"

// Only geo/ sees this header.
namespace geodrape {

/// The best operation from one system to another at a place, among those whose grids are installed. Coordinates are
/// easting or longitude first. It must not outlive its context.
class CoordinateOperation {
public:
    enum class Grids { Use, Avoid };

    CoordinateOperation() = default;
    CoordinateOperation(const ProjContext& proj, const PJ* source, const PJ* target,
                        const std::optional<Geodetic>& place, Grids grids = Grids::Use);

    bool exists() const { return !candidates_.empty(); }
    /// Whether it takes the two datums to be the same, for want of a known shift.
    bool isBallpark() const { return isBallpark_; }
    bool isKnown() const { return exists() && !isBallpark_; }
    /// The names of its datum transformations, without the map projections. Empty within one datum.
    const std::vector<std::string>& steps() const { return steps_; }
    /// Zero within one datum, and empty if it is not rated.
    std::optional<double> accuracyM() const { return accuracyM_; }

    /// NaN for a point with no image.
    glm::dvec3 apply(PJ_DIRECTION direction, const glm::dvec3& point) const;

private:
    /// Each serves where those before it, which use grids, have none.
    std::vector<ProjObject> candidates_;
    std::vector<std::string> steps_;
    std::optional<double> accuracyM_;
    bool isBallpark_ = false;
};

/// An operation that cannot be used until some grid files are installed.
struct MissingOperation {
    std::vector<std::string> grids;
    double accuracyM = 0;
};

/// The most accurate one at a place, if it is rated better than `toBeatM`.
std::optional<MissingOperation> findMissingOperation(const ProjContext& proj, const PJ* source, const PJ* target,
                                                     const std::optional<Geodetic>& place,
                                                     std::optional<double> toBeatM);

/// Applies any operation or projection to a point that has no date.
glm::dvec3 transformPoint(PJ* operation, PJ_DIRECTION direction, const glm::dvec3& point);

}  // namespace geodrape
