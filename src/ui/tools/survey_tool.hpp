#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/tools/surveyor.hpp"
#include "ui/input/input_event.hpp"

namespace geodrape {

/// Lets clicks on the picture make surveys, and drags move their points.
class SurveyTool {
public:
    using Kind = Measurement::Kind;

    SurveyTool(Scene& scene, const Surveyor& surveyor, Picker pick)
        : scene_(scene), surveyor_(surveyor), pick_(std::move(pick)) {}

    /// Empty puts the tool away. Either way the survey that is being drawn ends.
    void take(std::optional<Kind> kind);
    std::optional<Kind> kind() const { return kind_; }
    /// The survey whose points can be dragged, and whose answer shows.
    std::optional<size_t> selected() const;
    void select(std::optional<size_t> survey);
    void remove(size_t survey);
    bool isDrawing() const { return drawing_ && selected(); }

    /// `cursor` is empty while the panels have the mouse. Returns whether the camera must not see the event.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);
    /// These two add a point, with a tool in hand.
    void click(const glm::dvec2& pixel);
    void add(const Geodetic& place);
    /// A measurement with no points yet, and with the settings that the user chose last.
    Measurement nextOf(Kind kind) const;
    /// Ends the line or outline. One with too few points is dropped.
    void finish();
    void takeBackPoint();

private:
    Measurement& current() { return scene_.surveys.at(selected_).measurement; }
    bool grip(const glm::dvec2& pixel);

    Scene& scene_;
    const Surveyor& surveyor_;
    Picker pick_;
    std::optional<Kind> kind_;
    size_t selected_ = SIZE_MAX;
    bool drawing_ = false;
    std::optional<size_t> grippedPoint_;
    /// Until the grip has moved.
    std::optional<glm::dvec2> grippedAt_;
};

}  // namespace geodrape
