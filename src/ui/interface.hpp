#pragma once

#include <span>

#include "render/renderer.hpp"
#include "scene/camera/obstacles.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "scene/workspace.hpp"
#include "ui/dialogs/file_dialog.hpp"
#include "ui/dialogs/project_menu.hpp"
#include "ui/dialogs/screenshot_tool.hpp"
#include "ui/input/click_detector.hpp"
#include "ui/input/flight_controls.hpp"
#include "ui/overlays/feature_card.hpp"
#include "ui/overlays/notice_board.hpp"
#include "ui/overlays/welcome_card.hpp"
#include "ui/panels/layers_panel.hpp"
#include "ui/panels/performance_panel.hpp"
#include "ui/panels/placement_panel.hpp"
#include "ui/panels/places_panel.hpp"
#include "ui/panels/tab_rows.hpp"
#include "ui/panels/terrain_panel.hpp"
#include "ui/panels/vectors_panel.hpp"
#include "ui/tools/toolbox.hpp"

namespace geodrape::ui {

/// The whole user interface: input handling, menus, panels and overlays. Call handle() and show() inside an ImGui
/// frame.
class Interface {
public:
    Interface(scene::Workspace& workspace, scene::FramePlanner& planner, render::Renderer& renderer);

    /// Moves the camera and runs the shortcuts. Call it before the frame is planned.
    void handle(std::span<const InputEvent> events, double stepSeconds);
    /// Draws the menus, panels and overlays. Call it after the frame is drawn.
    void show(const scene::Frame& frame, double nowS);
    /// Records the time that a newly drawn frame took, for the Performance panel.
    void noteFrame(double seconds);

    /// The time until the interface needs a redraw without any input. Empty if it never does.
    std::optional<double> secondsToNextChange(double nowS) const;
    /// See ScreenshotTool::advance().
    bool takesScreenshot(double nowS) { return screenshot_.advance(nowS); }
    void askToQuit() { projects_.askToQuit(); }
    /// Stays false until running exports are written.
    bool wantsToQuit() const { return projects_.wantsToQuit() && !toolbox_.isExporting(); }

private:
    scene::Picker picker() const;
    void runShortcut(const KeyEvent& key, bool keyboardIsFree);
    void toggleWalking();
    /// Draws the hints of an empty window, `abovePx` above the window's bottom edge.
    void showWelcome(float abovePx);
    void announceNewProblems();
    void showMenus();
    void showPanels(const scene::Frame& frame, float topPx, float bottomPx);
    void askForFiles();
    /// Ends all camera motion and resets the tools, after the scene has been replaced.
    void stopAllMoves();
    /// Draws the compass and the scale bar, `abovePx` above the window's bottom edge.
    void showMarks(float abovePx);

    scene::Workspace& workspace_;
    scene::Scene& scene_;
    scene::Viewport& viewport_;
    scene::FramePlanner& planner_;
    render::Renderer& renderer_;
    FileDialog dialog_{scene_};
    scene::Obstacles obstacles_{scene_, workspace_.services};
    scene::Navigator navigator_;
    ClickDetector clicks_;
    FlightControls controls_{navigator_};
    scene::ViewDirector director_{scene_, viewport_};
    VectorsPanel vectors_{workspace_, planner_.vectors().stats(), navigator_, director_};
    LayersPanel layers_{workspace_, navigator_, vectors_};
    FeatureCard card_{scene_, planner_, picker(), director_};
    HandTool handTool_;
    TerrainPanel terrain_{workspace_, navigator_};
    PlacementPanel placement_{workspace_, handTool_};
    Toolbox toolbox_{workspace_, dialog_, picker()};
    PerformancePanel performance_;
    WelcomeCard welcome_;
    TabRows tabs_;
    PlacesPanel places_{workspace_, navigator_};
    ProjectMenu projects_{workspace_, dialog_, [this] { stopAllMoves(); }};
    ScreenshotTool screenshot_{workspace_, planner_, renderer_, dialog_, toolbox_.runner()};
    NoticeBoard noticeBoard_;
    /// The loading problems that the user has been told of.
    std::set<std::string> announced_;
    /// The vector layers for which the user has had a warning of broken tiles or features. Updated counts of those show
    /// only in the layer's row of the panel.
    std::set<scene::LayerId> warnedOf_;
    bool showHelp_ = false;
    bool showCredits_ = false;
};

}  // namespace geodrape::ui
