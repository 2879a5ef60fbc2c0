#pragma once

#include <map>

#include "scene/camera/navigator.hpp"
#include "scene/camera/view_director.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "vectors/labels/distance_field.hpp"
#include "vectors/labels/typesetter.hpp"

namespace geodrape::ui {

/// Selects the vector feature under a click, and shows its attributes in a card.
class FeatureCard {
public:
    FeatureCard(scene::Scene& scene, const scene::FramePlanner& planner, scene::Picker pick,
                scene::ViewDirector& director)
        : scene_(scene), planner_(planner), pick_(std::move(pick)), director_(director) {}

    void click(const glm::dvec2& pixel);
    /// Draws the card in the lower right corner, `abovePx` above the window's bottom edge. Returns the kind of
    /// measurement that the user has requested for the feature, if any.
    std::optional<analysis::Measurement::Kind> show(float abovePx);

private:
    /// Draws text in any writing system. The panels' font has few scripts and no shaping, so other text goes through
    /// the label typesetter.
    void showAnyScript(const std::string& content, unsigned colour);

    scene::Scene& scene_;
    const scene::FramePlanner& planner_;
    scene::Picker pick_;
    scene::ViewDirector& director_;
    vectors::Typesetter typesetter_;
    std::map<std::string, vectors::TextBitmap> bitmaps_;
};

}  // namespace geodrape::ui
