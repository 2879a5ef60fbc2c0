#pragma once

#include "scene/camera/view_modes.hpp"
#include "vectors/view/track.hpp"

namespace geodrape {

/// A ride along a line.
struct Journey {
    static constexpr Range<float> speedRange{1, 2000};

    Track track;
    double alongM = 0;
    float speedKmPerH = 50;
    bool isPaused = false;
    /// From the eye to the traveller.
    double distanceM = 250;
};

/// Holds the camera to the view's mode, moves it from one mode to another, and has it follow a line.
class ViewDirector {
public:
    explicit ViewDirector(Scene& scene) : scene_(scene) {}

    void setMode(ViewMode mode);
    /// `course` is in Mercator.
    void follow(std::span<const glm::dvec2> course);
    void stopFollowing() { journey_.reset(); }
    /// To the traveller, by so many steps of the wheel.
    void comeCloser(double steps);
    /// Null unless it follows a line.
    Journey* journey() { return journey_ ? &*journey_ : nullptr; }
    /// The Earth-centred place of the traveller, and one a little ahead.
    std::optional<std::pair<glm::dvec3, glm::dvec3>> traveller() const;

    /// After the user's own moves, which end a journey if there were any.
    void advance(double seconds, bool userHasMoved);
    /// Whether advance() has more to do.
    bool moving() const;

private:
    Pose travel(double seconds);

    Scene& scene_;
    std::optional<Journey> journey_;
    /// Under the traveller, smoothed.
    double groundM_ = 0;
    /// A move from one pose to another, and how much of it is done.
    Pose start_;
    Pose goal_;
    double done_ = 1;
    /// The tilt that the free view had when it was left.
    double freePitchDeg_ = -30;
    /// The last camera that is known to keep to the mode.
    std::optional<Camera> held_;
};

}  // namespace geodrape
