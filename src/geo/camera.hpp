#pragma once

#include <array>
#include <glm/vec2.hpp>

#include "geo/box.hpp"
#include "geo/wgs84.hpp"

namespace geodrape::geo {

/// The position, orientation and field of view of the eye. It never rolls.
struct Camera {
    Geodetic eye;
    /// Clockwise from north.
    double headingDeg = 0;
    /// -90 looks down the ellipsoid's normal, with the heading at the top of the picture.
    double pitchDeg = -90;
    /// The vertical field of view.
    double fovDeg = 45;

    /// The columns are right, up and forward, in ECEF.
    glm::dmat3 axes() const;

    /// The camera at `distanceM` from a target, with heading and pitch as they are measured at the target.
    static Camera lookingAt(const Geodetic& target, double distanceM, double headingDeg, double pitchDeg,
                            double fovDeg = 45);
    /// The camera nearest to these axes that does not roll. It keeps `forward` exactly.
    static Camera facing(const glm::dvec3& eyeEcef, const glm::dvec3& forward, const glm::dvec3& right, double fovDeg);

    bool operator==(const Camera&) const = default;
};

/// A camera with a viewport size: the projection and frustum that LOD selection, drawing and picking share.
class View {
public:
    View(const Camera& camera, const glm::ivec2& sizePx);

    const Camera& camera() const { return camera_; }
    const glm::ivec2& sizePx() const { return sizePx_; }
    const glm::dvec3& eye() const { return eye_; }
    /// The columns are right, up and forward, in ECEF.
    const glm::dmat3& axes() const { return axes_; }
    const glm::dvec3& forward() const { return axes_[2]; }
    /// The focal length in pixels: an object of size s at depth d is s * focalPx / d pixels wide.
    double focalPx() const { return focalPx_; }

    /// The unit ray through a point of the picture, measured from its top left corner.
    glm::dvec3 ray(const glm::dvec2& pixel) const;
    /// The pixel coordinates of a point, which must be in front of the eye.
    glm::dvec2 project(const glm::dvec3& ecef) const;
    /// The distance from the eye along forward().
    double depthOf(const glm::dvec3& ecef) const;

    /// A conservative frustum culling test: false only for a box that is wholly outside.
    bool frustumIntersects(const OrientedBox& box) const;
    /// A conservative horizon culling test: true only if the globe hides everything that is at least `distanceM` away
    /// and at most `heightM` high. `floorM` is the height of the lowest ground.
    bool behindHorizon(double distanceM, double heightM, double floorM = 0) const;

    bool operator==(const View& other) const { return camera_ == other.camera_ && sizePx_ == other.sizePx_; }

private:
    Camera camera_;
    glm::ivec2 sizePx_;
    glm::dvec3 eye_;
    glm::dmat3 axes_;
    double focalPx_;
    /// The normals of the frustum's planes, which all pass through the eye.
    std::array<glm::dvec3, 5> inwardNormals_{};
};

}  // namespace geodrape::geo
