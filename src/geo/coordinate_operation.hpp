#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <vector>

#include "geo/proj_context.hpp"

// This header is private to geo/.
namespace geodrape::geo {

/// PROJ's best coordinate operation from one CRS to another at a place, among those whose datum grid files are
/// installed. Coordinates are easting or longitude first. It must not outlive its ProjContext.
class CoordinateOperation {
public:
    enum class Grids { Use, Avoid };

    CoordinateOperation() = default;
    CoordinateOperation(const ProjContext& proj, const PJ* source, const PJ* target,
                        const std::optional<Geodetic>& place, Grids grids = Grids::Use);

    bool exists() const { return !candidates_.empty(); }
    /// Whether the two datums are treated as the same because no shift is known: a "ballpark" operation in PROJ.
    bool isBallpark() const { return isBallpark_; }
    bool isKnown() const { return exists() && !isBallpark_; }
    /// The names of its datum transformations, without the map projections. Empty within one datum.
    const std::vector<std::string>& steps() const { return steps_; }
    /// The operation's accuracy: zero within one datum, and empty if none is stated.
    std::optional<double> accuracyM() const { return accuracyM_; }

    /// Returns NaN for a point that cannot be transformed.
    glm::dvec3 apply(PJ_DIRECTION direction, const glm::dvec3& point) const;

private:
    /// Tried in order: a later one is the fallback for points outside the grids of the earlier ones.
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

/// The most accurate of the operations at a place whose grid files are not installed, if its stated accuracy is better
/// than `toBeatM`.
std::optional<MissingOperation> findMissingOperation(const ProjContext& proj, const PJ* source, const PJ* target,
                                                     const std::optional<Geodetic>& place,
                                                     std::optional<double> toBeatM);

/// Applies a PROJ operation or projection to a point that has no coordinate epoch.
glm::dvec3 transformPoint(PJ* operation, PJ_DIRECTION direction, const glm::dvec3& point);

}  // namespace geodrape::geo
