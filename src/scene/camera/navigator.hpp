#pragma once

#include <functional>
#include <optional>

#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// Returns the ECEF point that a pixel shows, if any.
using Picker = std::function<std::optional<glm::dvec3>(const glm::dvec2& pixel)>;

class Obstacles;

/// Turns gestures into camera moves, and animates those that take time. It is independent of any input device.
class Navigator {
public:
    /// Without obstacles, the eye passes through meshes and clouds.
    Navigator(Scene& scene, const Viewport& viewport, Picker pick, Obstacles* obstacles = nullptr)
        : scene_(scene), viewport_(viewport), pick_(std::move(pick)), obstacles_(obstacles) {}

    void beginDrag(const glm::dvec2& pixel);
    void beginOrbit(const glm::dvec2& pixel);
    /// Reports the cursor's position while a drag or an orbit lasts.
    void moveCursor(const glm::dvec2& pixel);
    /// Ends a drag or an orbit. A drag that is released in motion glides on.
    void endGesture();
    /// Zooms towards a pixel by mouse wheel steps. Positive steps go closer.
    void zoom(const glm::dvec2& pixel, double steps);
    void flyTowards(const glm::dvec2& pixel);
    void flyTo(const geo::Camera& wanted);
    void faceNorth();
    void stop() { motion_ = Motion::None; }
    /// Sets the velocity to the right, up and forward, in multiples of the normal speed. It applies until it is set
    /// again.
    void setThrust(const glm::dvec3& thrust) { thrust_ = thrust; }

    /// Starts walk mode on the surface under the pixel; false if there is none. Thrust then walks and a drag looks
    /// around, until a zoom or a flight ends the mode.
    bool walkAt(const glm::dvec2& pixel);
    void stopWalking() { walking_ = false; }
    bool isWalking() const { return walking_; }

    void advance(double seconds);
    /// Whether advance() has more to do.
    bool moving() const;
    /// The point that the camera is orbiting, for a marker.
    std::optional<glm::dvec3> pivot() const;

private:
    enum class Motion { None, Drag, Glide, Orbit, Look, Zoom, Turn, Flight };

    void begin(Motion motion, const glm::dvec3& anchor, const glm::dvec2& pixel);
    /// What the pixel shows, or else a point on its ray about as far away as the scene is.
    glm::dvec3 anchorAt(const glm::dvec2& pixel) const;
    bool isGestureActive() const {
        return motion_ == Motion::Drag || motion_ == Motion::Orbit || motion_ == Motion::Look;
    }
    glm::dvec2 centrePx() const { return glm::dvec2(viewport_.sizePx) / 2.0; }
    /// Takes the next part of `remaining_`, so that the move eases out.
    double takeStep(double seconds, double leastStep);
    void advanceGlide(double seconds);
    void advanceZoom(double seconds);
    void advanceThrust(double seconds);
    void advanceWalk(double seconds);

    Scene& scene_;
    const Viewport& viewport_;
    Picker pick_;
    Obstacles* obstacles_;
    Motion motion_ = Motion::None;
    glm::dvec3 anchor_{0};
    glm::dvec2 cursor_{0};
    glm::dvec2 cursorBefore_{0};
    glm::dvec2 velocityPxPerS_{0};
    /// What is left of the animation: the logarithm of a zoom's factor, the degrees of a turn, or the share of a
    /// flight.
    double remaining_ = 0;
    geo::Camera flightStart_;
    geo::Camera flightGoal_;
    double flightSeconds_ = 1;
    glm::dvec3 thrust_{0};
    bool walking_ = false;
    /// Whether a walker's eye has come to rest at its height.
    bool standing_ = true;
};

}  // namespace geodrape::scene
