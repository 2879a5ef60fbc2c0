#include <algorithm>
#include <filesystem>

#include "app/commands.hpp"
#include "app/startup.hpp"
#include "app/window.hpp"
#include "base/clock.hpp"
#include "render/renderer.hpp"
#include "scene/streaming/frame_governor.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "ui/gui.hpp"
#include "ui/interface.hpp"

namespace geodrape::app {
namespace {

/// ImGui lays a changed panel out over a few frames.
constexpr int framesToSettle = 3;

/// Lets other threads wake the window for as long as it exists.
class WakeLink {
public:
    explicit WakeLink(WakeSignal& signal) : signal_(signal) { signal_.forwardTo(Window::wake); }
    ~WakeLink() { signal_.forwardTo(nullptr); }
    WakeLink(const WakeLink&) = delete;
    WakeLink& operator=(const WakeLink&) = delete;

private:
    WakeSignal& signal_;
};

/// The window's main loop.
class Viewer {
public:
    Viewer(scene::Workspace& workspace, const Options& options)
        : workspace_(workspace),
          scene_(workspace.scene),
          viewport_(workspace.viewport),
          settingsPath_(options.settingsPath),
          savedSettings_(scene_.settings),
          window_(viewport_.sizePx, !options.sizePx) {}

    void run() {
        std::optional<double> sleepSeconds = 0;
        while (!interface_.wantsToQuit()) {
            window_.waitForEvents(sleepSeconds);
            if (window_.takeCloseRequest()) interface_.askToQuit();
            // The time spent asleep is no part of any motion.
            const double nowS = nowSeconds();
            const bool wokeUp = sleepSeconds != 0;
            const double stepSeconds = wokeUp ? 1.0 / 60 : std::clamp(nowS - lastFrameS_, 1e-4, 0.25);
            lastFrameS_ = nowS;
            const glm::ivec2 sizePx = window_.sizePx();
            sleepSeconds = std::nullopt;
            if (sizePx.x > 0 && sizePx.y > 0) {
                viewport_.sizePx = sizePx;
                sleepSeconds = drawFrame(nowS, stepSeconds, wokeUp);
            }
        }
        saveChangedSettings();
    }

private:
    /// Returns how long the loop may sleep; empty for until something happens.
    std::optional<double> drawFrame(double nowS, double stepSeconds, bool wokeUp) {
        const std::vector<ui::InputEvent> events = window_.takeEvents();
        viewport_.displayScale = window_.displayScale();

        guiLink_.beginFrame();
        gui_.beginFrame(viewport_.sizePx, viewport_.displayScale, events);
        interface_.handle(events, stepSeconds);
        applyLoads(events);
        const double scale = governor_.scaleFor(scene_, nowS);
        bool isNew = false;
        bool smooths = false;
        if (!interface_.takesScreenshot(nowS)) {
            frame_ = planner_.planSmaller(scene_, viewport_, nowS, scale);
            isNew = renderer_.draw(frame_);
            smooths = !isNew && planner_.settled() && !governor_.secondsToRest(nowS) && renderer_.smoothEdges();
        }
        interface_.show(frame_, nowS);
        renderer_.present();
        gui_.paint();
        window_.swapBuffers();
        const double endS = nowSeconds();
        governor_.note(endS - nowS);
        if (isNew) interface_.noteFrame(endS - nowS);
        window_.setTitle(ui::windowTitle(workspace_));
        if (!gui_.isBeingEdited()) saveChangedSettings();

        framesLeft_ = events.empty() && !wokeUp ? std::max(framesLeft_ - 1, 0) : framesToSettle - 1;
        if (framesLeft_ > 0 || window_.hasEvents() || planner_.needsRedraw() || isNew || smooths) return 0;
        const std::optional<double> changeS = interface_.secondsToNextChange(nowS);
        const std::optional<double> restS = governor_.secondsToRest(endS);
        return restS && (!changeS || restS < changeS) ? restS : changeS;
    }

    void applyLoads(std::span<const ui::InputEvent> events) {
        userHasActed_ |= std::ranges::any_of(
            events, [](const ui::InputEvent& event) { return !std::holds_alternative<ui::CursorEvent>(event); });
        workspace_.loader.update();
        // Until the user's first input, a failed load is a failure of the command line, and ends the program.
        if (const auto failure = workspace_.notices.takeFailure(); failure && !userHasActed_)
            std::rethrow_exception(failure);
    }

    void saveChangedSettings() {
        if (scene_.settings == savedSettings_ || settingsPath_.empty()) return;
        try {
            scene::saveSettings(settingsPath_, savedSettings_, scene_.settings);
        } catch (const InputError& error) {
            workspace_.notices.post(LogLevel::Warning, error.what());
        }
        savedSettings_ = scene_.settings;
    }

    scene::Workspace& workspace_;
    scene::Scene& scene_;
    scene::Viewport& viewport_;
    std::filesystem::path settingsPath_;
    scene::Settings savedSettings_;
    Window window_;
    WakeLink wakeLink_{workspace_.services.signal};
    render::Renderer renderer_{window_.driver()};
    scene::FramePlanner planner_{workspace_.services, renderer_.atlas(), renderer_.groundStore(),
                                 renderer_.automaticFiltering(), scene::FramePacing()};
    scene::FrameGovernor governor_;
    ui::Gui gui_;
    Window::GuiLink guiLink_{window_};
    ui::Interface interface_{workspace_, planner_, renderer_};
    scene::Frame frame_;
    double lastFrameS_ = nowSeconds();
    int framesLeft_ = framesToSettle;
    bool userHasActed_ = false;
};

}  // namespace

ExitStatus runWindow(const Options& options) {
    const scene::Settings settings = storedSettings(options);
    scene::Workspace workspace(networkOptionsFor(options, settings));
    workspace.scene.settings = settings;
    beginScene(workspace, options);
    workspace.project.adopt(options.projectPath, options.project && options.project->keepsKeys);
    workspace.project.setUp({scene::KeyRing(options.keysFolder), options.autosaveFolder, emptyProject(options)});
    Viewer(workspace, options).run();
    return Done;
}

}  // namespace geodrape::app
