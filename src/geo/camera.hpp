#pragma once

#include <array>
#include <glm/vec2.hpp>

#include "geo/box.hpp"
#include "geo/wgs84.hpp"

namespace geodrape {

/// Where the eye is and how it is turned. It never rolls.
struct Camera {
    Geodetic eye;
    /// Clockwise from north.
    double headingDeg = 0;
    /// -90 looks down the ellipsoid's normal, with the heading at the top of the picture.
    double pitchDeg = -90;
    /// From the picture's top to its bottom.
    double fovDeg = 45;

    /// Columns right, up and forward, in Earth-centred axes.
    glm::dmat3 axes() const;

    /// The camera at `distanceM` from a target, with heading and pitch as they are measured at the target.
    static Camera lookingAt(const Geodetic& target, double distanceM, double headingDeg, double pitchDeg,
                            double fovDeg = 45);
    /// The camera nearest to these axes that does not roll. It keeps `forward` exactly.
    static Camera facing(const glm::dvec3& eyeEcef, const glm::dvec3& forward, const glm::dvec3& right, double fovDeg);

    bool operator==(const Camera&) const = default;
};

/// A camera and a picture: what selecting, drawing and picking need to know of a frame.
class View {
public:
    View(const Camera& camera, const glm::ivec2& sizePx);

    const Camera& camera() const { return camera_; }
    const glm::ivec2& sizePx() const { return sizePx_; }
    const glm::dvec3& eye() const { return eye_; }
    /// Columns right, up and forward.
    const glm::dmat3& axes() const { return axes_; }
    const glm::dvec3& forward() const { return axes_[2]; }
    /// A thing of size s at depth d is s * focalPx / d pixels wide.
    double focalPx() const { return focalPx_; }

    /// The unit ray through a point of the picture, measured from its top left corner.
    glm::dvec3 ray(const glm::dvec2& pixel) const;
    /// Where a point in front of the eye falls in the picture.
    glm::dvec2 project(const glm::dvec3& ecef) const;
    /// The distance along forward().
    double depthOf(const glm::dvec3& ecef) const;

    /// False only for a box that is wholly outside the frustum.
    bool sees(const OrientedBox& box) const;
    /// True only if the globe hides everything that is at least this far away and at most this high.
    /// No ground is lower than `floorM`.
    bool behindHorizon(double distanceM, double heightM, double floorM = 0) const;

    bool operator==(const View& other) const { return camera_ == other.camera_ && sizePx_ == other.sizePx_; }

private:
    Camera camera_;
    glm::ivec2 sizePx_;
    glm::dvec3 eye_;
    glm::dmat3 axes_;
    double focalPx_;
    /// Of the planes through the eye that bound the frustum.
    std::array<glm::dvec3, 5> inwardNormals_{};
};

}  // namespace geodrape
