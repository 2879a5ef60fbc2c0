#pragma once

#include <map>

#include "scene/camera/navigator.hpp"
#include "scene/camera/view_director.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "vectors/labels/distance_field.hpp"
#include "vectors/labels/typesetter.hpp"

namespace geodrape {

/// A click chooses a vector feature, and this shows its attributes.
class FeatureCard {
public:
    FeatureCard(Scene& scene, const FramePlanner& planner, Picker pick, ViewDirector& director)
        : scene_(scene), planner_(planner), pick_(std::move(pick)), director_(director) {}

    void click(const glm::dvec2& pixel);
    /// In the lower right corner, so far above the picture's edge.
    /// Returns the measurement that the user has asked for of the feature, if any.
    std::optional<Measurement::Kind> show(float abovePx);

private:
    /// The panels' font has few scripts and no shaping, so other text is set as labels are.
    void showAnyScript(const std::string& content, unsigned colour);

    Scene& scene_;
    const FramePlanner& planner_;
    Picker pick_;
    ViewDirector& director_;
    Typesetter typesetter_;
    std::map<std::string, TextBitmap> bitmaps_;
};

}  // namespace geodrape
