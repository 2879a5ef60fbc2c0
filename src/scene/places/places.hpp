#pragma once

#include "scene/places/typed_place.hpp"
#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// A camera that looks straight down on the place, at the place's zoom level if it has one, or else showing about a
/// kilometre. See aimAtGround().
geo::Camera aimAtPlace(Scene& scene, Viewport& viewport, const TypedPlace& place);

/// A bookmark of the current view, under the next free name. It is independent of the exaggeration and of the 2D view's
/// field of view.
Bookmark bookmarkView(const Scene& scene, const Viewport& viewport);
geo::Camera cameraAt(const Bookmark& bookmark, const Scene& scene);

/// Flies through the scene's bookmarks in their order, and rests at each.
class Tour {
public:
    static constexpr Range<float> flightRange{1, 30};
    static constexpr Range<float> restRange{0, 10};

    Tour(Scene& scene, const Viewport& viewport) : scene_(scene), viewport_(viewport) {}

    void start() { beginLeg(0); }
    void stop() { goal_.reset(); }
    /// Call it each frame after the user's camera moves. Any such move ends the tour.
    void advance(double seconds, bool userHasMoved);
    /// The index of the bookmark that the tour is flying to or resting at. Empty when the tour is not running.
    std::optional<size_t> goal() const { return goal_; }

    float flightSeconds = 5;
    float restSeconds = 1;
    bool loops = false;

private:
    void beginLeg(size_t goal);

    Scene& scene_;
    const Viewport& viewport_;
    std::optional<size_t> goal_;
    geo::Camera from_;
    double legSeconds_ = 0;
};

}  // namespace geodrape::scene
