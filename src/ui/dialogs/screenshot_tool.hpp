#pragma once

#include <filesystem>
#include <future>

#include "render/renderer.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "scene/tools/measurement_runner.hpp"
#include "scene/workspace.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/dialogs/modal_dialog.hpp"

namespace geodrape::ui {

/// Saves the view as a picture of any size. It borrows the window's planner and renderer, whose tiles it shares.
class ScreenshotTool {
public:
    ScreenshotTool(scene::Workspace& workspace, scene::FramePlanner& planner, render::Renderer& renderer,
                   FileDialog& dialog, const scene::MeasurementRunner& runner)
        : scene_(workspace.scene),
          viewport_(workspace.viewport),
          notices_(workspace.notices),
          loads_(workspace.loader.queue()),
          planner_(planner),
          renderer_(renderer),
          dialog_(dialog),
          runner_(runner) {}

    /// Opens the dialog that asks for the picture's size, unless a screenshot is under way.
    void ask();
    void handle(const KeyEvent& key);
    /// Call it before the window's frame is planned. Returns true while detail for the screenshot is loading; the
    /// window must then keep its last picture.
    bool advance(double nowS);
    /// Draws whichever of its dialogs is open. Call it in every frame.
    void show();
    bool isBusy() const { return shot_ || writing_.valid(); }

private:
    struct Shot {
        scene::Scene scene;
        scene::Viewport viewport;
        std::filesystem::path path;
        /// When to stop waiting for detail and take the picture as it is. Empty until advance() first sees the shot.
        std::optional<double> deadlineS;
    };

    void showChoices();
    void begin(const std::filesystem::path& path);
    void take(scene::Frame frame);

    scene::Scene& scene_;
    const scene::Viewport& viewport_;
    scene::Notices& notices_;
    const scene::LoadQueue& loads_;
    scene::FramePlanner& planner_;
    render::Renderer& renderer_;
    FileDialog& dialog_;
    const scene::MeasurementRunner& runner_;
    ModalDialog choices_{"Screenshot"};
    ModalDialog waiting_{"Taking the screenshot"};
    /// The screenshot's size; 0 by 0 until it is first chosen.
    glm::ivec2 sizePx_{0};
    /// Whether the screenshot includes the compass and the scale bar.
    bool withMarks_ = true;
    std::optional<Shot> shot_;
    std::future<scene::Notice> writing_;
};

}  // namespace geodrape::ui
