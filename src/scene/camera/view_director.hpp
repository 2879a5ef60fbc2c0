#pragma once

#include "scene/camera/view_modes.hpp"
#include "scene/viewport.hpp"
#include "vectors/view/track.hpp"

namespace geodrape::scene {

/// The state of the camera while it follows a line, as in a car's navigation display. The traveller is the point that
/// moves along the line.
struct Journey {
    static constexpr Range<float> speedRange{1, 2000};

    vectors::Track track;
    /// The traveller's distance from the start of the line.
    double alongM = 0;
    float speedKmPerH = 50;
    bool isPaused = false;
    /// The distance from the eye to the traveller.
    double distanceM = 250;
};

/// Constrains the camera to the view mode (2D, 2.5D or 3D), animates changes of mode, and makes the camera follow a
/// line.
class ViewDirector {
public:
    ViewDirector(Scene& scene, const Viewport& viewport) : scene_(scene), viewport_(viewport) {}

    void setMode(ViewMode mode);
    /// Starts following a polyline in Mercator coordinates.
    void follow(std::span<const glm::dvec2> course);
    void stopFollowing() { journey_.reset(); }
    /// Moves the eye towards the traveller by a number of mouse wheel steps. Only during a journey.
    void zoomToTraveller(double steps);
    /// Null unless the camera is following a line.
    Journey* journey() { return journey_ ? &*journey_ : nullptr; }
    /// The ECEF position of the traveller, and a point a little ahead of it. Empty without a journey.
    std::optional<std::pair<glm::dvec3, glm::dvec3>> traveller() const;

    /// Call it each frame after the user's camera moves. Any such move ends a journey.
    void advance(double seconds, bool userHasMoved);
    /// Whether advance() has more to do.
    bool moving() const;

private:
    Pose travel(double seconds);

    Scene& scene_;
    const Viewport& viewport_;
    std::optional<Journey> journey_;
    /// The ground's height under the traveller, smoothed over time.
    double groundM_ = 0;
    /// The transition that is playing: its two ends, and the fraction of it that is done.
    Pose start_;
    Pose goal_;
    double done_ = 1;
    /// The pitch that the 3D view had when the user left it.
    double freePitchDeg_ = -30;
    /// The last camera that is known to satisfy the view mode.
    std::optional<geo::Camera> constrained_;
};

}  // namespace geodrape::scene
