#pragma once

#include "render/depth_picker.hpp"
#include "scene/tools/measurement_runner.hpp"
#include "scene/viewport.hpp"

namespace geodrape::ui {

/// The largest width or height of a saved picture. A driver may allow less.
constexpr int mostPicturePx = 16384;

/// Paints the measurements, the credits, and with `withMarks` the compass and scale bar, into the picture that was just
/// drawn, at a size that suits it. It uses an ImGui context of its own, so it may be called while the window's
/// ImGui frame is being built.
void paintOverPicture(const scene::Scene& scene, const scene::Viewport& viewport,
                      const scene::MeasurementRunner& runner, const render::DepthPicker& picker, bool withMarks);

}  // namespace geodrape::ui
