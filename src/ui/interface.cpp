#include "ui/interface.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <cmath>

#include "demo/demo.hpp"
#include "scene/camera/framing.hpp"
#include "scene/camera/ground_camera.hpp"
#include "ui/dialogs/credits_window.hpp"
#include "ui/dialogs/help_window.hpp"
#include "ui/overlays/map_marks.hpp"
#include "ui/overlays/overlays.hpp"
#include "ui/overlays/view_controls.hpp"
#include "ui/panels/cache_panel.hpp"
#include "ui/panels/detail_panel.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr float panelWidthEm = 21;

}  // namespace

Interface::Interface(scene::Workspace& workspace, scene::FramePlanner& planner, render::Renderer& renderer)
    : workspace_(workspace),
      scene_(workspace.scene),
      viewport_(workspace.viewport),
      planner_(planner),
      renderer_(renderer),
      navigator_(scene_, viewport_, picker(), &obstacles_),
      handTool_(scene_, viewport_, picker()) {}

scene::Picker Interface::picker() const {
    return [this](const glm::dvec2& pixel) {
        return renderer_.picker().pick(pixel, static_cast<int>(3 * viewport_.displayScale));
    };
}

void Interface::handle(std::span<const InputEvent> events, double stepSeconds) {
    viewport_.coveredPx = scene_.settings.window.showPanels ? static_cast<int>(em(panelWidthEm)) : 0;
    viewport_.seen = planner_.groundStats().seen;
    const geo::Camera before = scene_.camera;
    const ImGuiIO& io = ImGui::GetIO();
    const bool keyboardIsFree = !io.WantTextInput && !isAnyPopupOpen();
    for (const InputEvent& event : events) {
        const std::optional<glm::dvec2> cursor = io.WantCaptureMouse ? std::nullopt : controls_.cursor();
        if (handTool_.handle(event, cursor) || toolbox_.handle(event, cursor)) continue;
        if (const auto pixel = clicks_.take(event, cursor, viewport_.displayScale); pixel && !toolbox_.click(*pixel))
            card_.click(*pixel);
        if (const auto* wheel = std::get_if<WheelEvent>(&event);
            wheel != nullptr && !io.WantCaptureMouse && director_.journey() != nullptr) {
            director_.zoomToTraveller(wheel->steps);
            continue;
        }
        if (controls_.handle(event, !io.WantCaptureMouse, keyboardIsFree)) continue;
        if (const auto* key = std::get_if<KeyEvent>(&event); key != nullptr && key->down)
            runShortcut(*key, keyboardIsFree);
        if (const auto* drop = std::get_if<DropEvent>(&event)) projects_.open(drop->paths);
    }
    navigator_.advance(stepSeconds);
    places_.tour().advance(stepSeconds, scene_.camera != before);
    director_.advance(stepSeconds, scene_.camera != before);
    scene::followGround(scene_, viewport_, scene_.camera != before);
    toolbox_.update();
}

void Interface::toggleWalking() {
    if (navigator_.isWalking()) return navigator_.stopWalking();
    const std::optional<glm::dvec2> cursor = ImGui::GetIO().WantCaptureMouse ? std::nullopt : controls_.cursor();
    if (!navigator_.walkAt(cursor.value_or(glm::dvec2(viewport_.sizePx) / 2.0)))
        workspace_.notices.post(LogLevel::Info, "Point at the ground, and press K to walk there.");
}

void Interface::runShortcut(const KeyEvent& key, bool keyboardIsFree) {
    projects_.handle(key);
    places_.handle(key, keyboardIsFree);
    screenshot_.handle(key);
    if (key.key == GLFW_KEY_F1) showHelp_ = !showHelp_;
    if (key.key == GLFW_KEY_ESCAPE) {
        showHelp_ = showCredits_ = false;
        scene_.chosen.reset();
        director_.stopFollowing();
        navigator_.stopWalking();
    }
    if (const char* tab = keyboardIsFree ? toolbox_.runShortcut(key) : nullptr) {
        scene_.settings.window.showPanels = true;
        tabs_.choose(tab);
    }
    if (key.control) {
        if (key.letter == 'q') askToQuit();
        if (key.letter == 'o') askForFiles();
    } else if (keyboardIsFree) {
        if (key.letter == 'f') navigator_.flyTo(scene::frameFiles(scene_, viewport_));
        if (key.letter == 'k') toggleWalking();
        if (key.letter == 'n') navigator_.faceNorth();
        if (key.key == GLFW_KEY_1) director_.setMode(scene::ViewMode::Flat);
        if (key.key == GLFW_KEY_2) director_.setMode(scene::ViewMode::Tilted);
        if (key.key == GLFW_KEY_3) director_.setMode(scene::ViewMode::Free);
        if (key.letter == 'p') scene_.settings.window.showPanels = !scene_.settings.window.showPanels;
    }
}

void Interface::show(const scene::Frame& frame, double nowS) {
    showMenus();
    const float topPx = ImGui::GetFrameHeight() + em(0.6F);
    // Reading the depth makes the CPU wait for the GPU, which would slow a flight.
    const bool pointing =
        controls_.cursor() && !ImGui::GetIO().WantCaptureMouse && !director_.moving() && !navigator_.moving();
    const float statusPx =
        showStatusLine(scene_, viewport_, planner_, workspace_.services.network.options().offline, toolbox_.grid(),
                       pointing ? renderer_.picker().pickOnData(*controls_.cursor()) : std::nullopt);
    const glm::vec2 creditsPx = showCredits(scene_, statusPx);
    const bool creditsReachPanel = creditsPx.x + em(panelWidthEm + 1) > ImGui::GetIO().DisplaySize.x;
    if (scene_.settings.window.showPanels)
        showPanels(frame, topPx, statusPx + em(0.6F) + (creditsReachPanel ? creditsPx.y : 0));
    // The placement tool is active only while its panel is visible.
    if (!scene_.settings.window.showPanels || !tabs_.isChosen("Placement")) handTool_.setMode(HandTool::Mode::Off, 0);
    for (const glm::dvec3& mark : handTool_.marks()) showMarker(viewport_.view(scene_), mark);
    const float plotPx = toolbox_.showMarks(pointing ? controls_.cursor() : std::nullopt, statusPx + creditsPx.y);
    announceNewProblems();
    noticeBoard_.show(workspace_.notices, workspace_.loader.queue(), topPx, nowS);
    if (const auto kind = card_.show(statusPx + creditsPx.y)) {
        toolbox_.measurements().measureChosen(*kind);
        scene_.settings.window.showPanels = true;
        tabs_.choose(Toolbox::toolsTab);
    }
    showWelcome(statusPx + creditsPx.y);
    showJourney(scene_, viewport_, director_, statusPx + creditsPx.y);
    showHelpWindow(showHelp_, renderer_.driver());
    showCreditsWindow(showCredits_);
    if (const auto pivot = navigator_.pivot()) showMarker(viewport_.view(scene_), *pivot);
    showMarks(statusPx + creditsPx.y + plotPx);
    places_.showOverlays(viewport_.view(scene_), toolbox_.grid());
    screenshot_.show();
    projects_.show(nowS);
    dialog_.show(statusPx + creditsPx.y);
}

void Interface::showWelcome(float abovePx) {
    switch (welcome_.show(scene_, !workspace_.loader.queue().running().empty(), abovePx)) {
        case WelcomeCard::Action::Open: askForFiles(); break;
        case WelcomeCard::Action::Help: showHelp_ = true; break;
        case WelcomeCard::Action::Demo:
            workspace_.loader.openDemo(true, {});
            navigator_.flyTo(demo::demoCamera(scene_.usualFovDeg));
            break;
        case WelcomeCard::Action::None: break;
    }
}

void Interface::showMarks(float abovePx) {
    const bool isStill = !director_.moving() && !navigator_.moving() && !places_.tour().goal();
    const auto middle =
        isStill && !scene_.appearance.flat ? picker()(glm::dvec2(viewport_.sizePx) / 2.0) : std::nullopt;
    const float leftPx = static_cast<float>(viewport_.coveredPx) + em(viewport_.coveredPx > 0 ? 1.2F : 0.6F);
    if (showMapMarks(scene_, viewport_, middle, {leftPx, abovePx + em(director_.journey() != nullptr ? 4 : 0.6F)}))
        navigator_.faceNorth();
}

void Interface::stopAllMoves() {
    navigator_.stop();
    navigator_.stopWalking();
    director_.stopFollowing();
    places_.reset();
    toolbox_.reset();
}

void Interface::noteFrame(double seconds) {
    if (!scene_.settings.window.showPanels || !tabs_.isChosen(PerformancePanel::tab)) return;
    scene::FrameCost cost = planner_.cost();
    cost.frameMs = 1000 * seconds;
    renderer_.addCosts(cost);
    performance_.note(cost);
}

void Interface::askForFiles() {
    dialog_.askToOpen([this](const FileDialog::Paths& paths) { projects_.open(paths); });
}

void Interface::announceNewProblems() {
    // Once each: the status line goes on showing what lasts.
    for (const std::string& problem : planner_.problems()) {
        if (announced_.insert(problem).second) workspace_.notices.post(LogLevel::Warning, problem);
    }
    const scene::VectorStats& vectors = planner_.vectors().stats();
    for (const auto& [layer, warning] : vectors.warnings) {
        if (!vectors.busy && warnedOf_.insert(layer).second) workspace_.notices.post(LogLevel::Warning, warning);
    }
}

void Interface::showMenus() {
    if (!ImGui::BeginMainMenuBar()) return;
    if (ImGui::BeginMenu("File")) {
        projects_.showNewItem();
        if (ImGui::MenuItem("Open…", "Ctrl+O")) askForFiles();
        projects_.showSaveItems();
        ImGui::Separator();
        if (ImGui::MenuItem("Screenshot…", "F12")) screenshot_.ask();
        if (ImGui::MenuItem("Export the measurements…", nullptr, false, toolbox_.measurements().canExport()))
            toolbox_.measurements().askToExport("measurements.csv");
        ImGui::Separator();
        if (ImGui::MenuItem("Quit", "Ctrl+Q")) askToQuit();
        ImGui::EndMenu();
    }
    if (ImGui::BeginMenu("View")) {
        if (ImGui::MenuItem("Frame the files", "F")) navigator_.flyTo(scene::frameFiles(scene_, viewport_));
        if (ImGui::MenuItem("Face north", "N")) navigator_.faceNorth();
        if (ImGui::MenuItem("Whole Earth")) navigator_.flyTo(scene::frameEarth(scene_.camera.eye, scene_, viewport_));
        if (ImGui::MenuItem("Walk", "K", navigator_.isWalking())) toggleWalking();
        ImGui::Separator();
        places_.showMenuItems();
        ImGui::Separator();
        ImGui::MenuItem("Panels", "P", &scene_.settings.window.showPanels);
        ImGui::MenuItem("Flat colours", nullptr, &scene_.appearance.flat);
        ImGui::EndMenu();
    }
    if (ImGui::BeginMenu("Help")) {
        ImGui::MenuItem("Mouse and keys", "F1", &showHelp_);
        ImGui::MenuItem("Credits", nullptr, &showCredits_);
        ImGui::EndMenu();
    }
    showViewModes(scene_, director_);
    ImGui::EndMainMenuBar();
}

void Interface::showPanels(const scene::Frame& frame, float topPx, float bottomPx) {
    std::vector<Tab> tabs;
    const auto tab = [&](const char* name, std::function<void()> show) { tabs.push_back({name, std::move(show)}); };
    tab("Layers", [&] {
        if (layers_.show()) askForFiles();
    });
    tab("Terrain", [&] { terrain_.show(); });
    tab("Placement", [&] { placement_.show(); });
    tab(Toolbox::toolsTab, [&] { toolbox_.showTools(); });
    tab(Toolbox::editTab, [&] { toolbox_.showEdit(); });
    tab("Places", [&] { places_.show(); });
    tab("Detail", [&] { showDetailPanel(scene_, viewport_, planner_); });
    tab("Cache", [&] { showCachePanel(workspace_, planner_, renderer_, frame); });
    tab(PerformancePanel::tab, [&] { performance_.show(scene_.settings.detail); });
    // A quit waits for exports, whose progress and Cancel button are on this tab.
    if (projects_.wantsToQuit()) tabs_.choose(Toolbox::editTab);
    tabs_.show(tabs, em(panelWidthEm), topPx, bottomPx);
}

std::optional<double> Interface::secondsToNextChange(double nowS) const {
    constexpr double progressSeconds = 0.1;
    constexpr double keyRepeatSeconds = 0.03;
    const ImGuiIO& io = ImGui::GetIO();
    // The camera has yet to be adjusted to newly loaded terrain.
    const scene::SeenGround& seen = planner_.groundStats().seen;
    if (navigator_.moving() || director_.moving() || seen.ground != viewport_.seen.ground ||
        seen.settled != viewport_.seen.settled)
        return 0;
    if (places_.tour().goal()) return 0;
    // ImGui repeats a held key by its own clock.
    if (io.WantTextInput && std::ranges::count(io.KeysDown, true) > 0) return keyRepeatSeconds;
    if (!workspace_.loader.queue().running().empty() || toolbox_.busy() || screenshot_.isBusy()) return progressSeconds;
    auto changeS = noticeBoard_.nextChangeS();
    if (const auto dueS = workspace_.project.nextChangeS()) changeS = std::min(*dueS, changeS.value_or(*dueS));
    return changeS ? std::optional(std::max(*changeS - nowS, 0.0)) : std::nullopt;
}

}  // namespace geodrape::ui
