#pragma once

#include "scene/places/typed_place.hpp"
#include "scene/scene.hpp"

namespace geodrape {

/// From above, at the scale of the link that named it, or else at that of a few streets. See aimAtGround().
Camera aimAtPlace(Scene& scene, const TypedPlace& place);

/// The view as it is now, under the next free name. It does not depend on the exaggeration or on the 2D view's lens.
Bookmark bookmarkView(const Scene& scene);
Camera cameraAt(const Bookmark& bookmark, const Scene& scene);

/// Flies through the scene's bookmarks in their order, and rests at each.
class Tour {
public:
    static constexpr Range<float> flightRange{1, 30};
    static constexpr Range<float> restRange{0, 10};

    explicit Tour(Scene& scene) : scene_(scene) {}

    void start() { beginLeg(0); }
    void stop() { goal_.reset(); }
    /// After the user's own moves, which end it if there were any.
    void advance(double seconds, bool userHasMoved);
    /// The bookmark that it is flying to or resting at. Empty when it is not running.
    std::optional<size_t> goal() const { return goal_; }

    float flightSeconds = 5;
    float restSeconds = 1;
    bool loops = false;

private:
    void beginLeg(size_t goal);

    Scene& scene_;
    std::optional<size_t> goal_;
    Camera from_;
    double legSeconds_ = 0;
};

}  // namespace geodrape
