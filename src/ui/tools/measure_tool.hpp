#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/tools/measurement_runner.hpp"
#include "scene/viewport.hpp"
#include "ui/input/input_event.hpp"

namespace geodrape::ui {

/// The measuring tool: clicks on the picture create measurements, and drags move their points.
class MeasureTool {
public:
    using Kind = analysis::Measurement::Kind;

    MeasureTool(scene::Scene& scene, const scene::Viewport& viewport, const scene::MeasurementRunner& runner,
                scene::Picker pick)
        : scene_(scene), viewport_(viewport), runner_(runner), pick_(std::move(pick)) {}

    /// Activates the tool for a kind of measurement, or with none deactivates it. Either way, the measurement that is
    /// being drawn ends.
    void setKind(std::optional<Kind> kind);
    std::optional<Kind> kind() const { return kind_; }
    /// The index of the measurement whose points can be dragged, and whose answer is shown.
    std::optional<size_t> selected() const;
    void select(std::optional<size_t> index);
    void remove(size_t index);
    bool isDrawing() const { return drawing_ && selected(); }

    /// `cursor` is empty while the mouse is over a panel. Returns whether the event was consumed.
    bool handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor);
    /// click() and add() append a point, if the tool is active.
    void click(const glm::dvec2& pixel);
    void add(const geo::Geodetic& place);
    /// A measurement with no points yet, and with the settings that the user chose last.
    analysis::Measurement nextOf(Kind kind) const;
    /// Ends the line or outline. One with too few points is dropped.
    void finish();
    void takeBackPoint();

private:
    analysis::Measurement& current() { return scene_.measurements.at(selected_).measurement; }
    /// Grabs the selected measurement's point under the pixel for dragging. Returns whether there is one.
    bool grip(const glm::dvec2& pixel);

    scene::Scene& scene_;
    const scene::Viewport& viewport_;
    const scene::MeasurementRunner& runner_;
    scene::Picker pick_;
    std::optional<Kind> kind_;
    size_t selected_ = SIZE_MAX;
    bool drawing_ = false;
    std::optional<size_t> grippedPoint_;
    /// The pixel at which a point was grabbed, until the cursor has moved away from it.
    std::optional<glm::dvec2> grippedAt_;
};

}  // namespace geodrape::ui
