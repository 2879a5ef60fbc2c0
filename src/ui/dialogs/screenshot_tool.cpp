#include "ui/dialogs/screenshot_tool.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include <algorithm>

#include <filesystem>
#include "base/atomic_file.hpp"
#include "base/run_async.hpp"
#include "ui/overlays/picture_overlay.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"

namespace geodrape::ui {
namespace {

constexpr double screenshotTimeoutSeconds = 60;

/// Lines and labels grow with the picture, while maps, terrain and points get finer.
void enlarge(scene::DetailSettings& detail, scene::Viewport& viewport, const glm::ivec2& sizePx) {
    const float scale = std::clamp(
        viewport.displayScale * static_cast<float>(sizePx.y) / static_cast<float>(viewport.sizePx.y), 1.F, 4.F);
    for (float* px : {&detail.texelPx, &detail.pointGapPx, &detail.terrainErrorPx, &detail.terrainCellPx})
        *px *= viewport.displayScale / scale;
    viewport.displayScale = scale;
    viewport.sizePx = sizePx;
    viewport.coveredPx = 0;
}

}  // namespace

void ScreenshotTool::ask() {
    if (isBusy()) return;
    if (sizePx_ == glm::ivec2(0)) sizePx_ = viewport_.sizePx;
    choices_.ask();
}

void ScreenshotTool::handle(const KeyEvent& key) {
    choices_.handleKey(key);
    waiting_.handleKey(key);
    if (key.key == GLFW_KEY_F12 && !isAnyPopupOpen()) ask();
}

void ScreenshotTool::show() {
    showChoices();
    if (!waiting_.begin()) return;
    if (!shot_) ImGui::CloseCurrentPopup();
    wrappedText(fmt::format("Loading the detail for {} × {} pixels…", sizePx_.x, sizePx_.y));
    if (waiting_.answer("Take it now", 0) && shot_) shot_->deadlineS = 0;
    if (waiting_.answer("Cancel", GLFW_KEY_ESCAPE)) shot_.reset();
    waiting_.end();
}

void ScreenshotTool::showChoices() {
    if (!choices_.begin()) return;
    const std::string label =
        field("Width, height", "In pixels. The picture shows as much from top to bottom as the window.");
    if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
    ImGui::InputInt2(label.c_str(), &sizePx_.x);
    field("");
    using Preset = std::pair<const char*, glm::ivec2>;
    for (const auto& [name, sizePx] :
         {Preset{"Window", viewport_.sizePx}, Preset{"2 ×", 2 * viewport_.sizePx}, Preset{"4 ×", 4 * viewport_.sizePx},
          Preset{"Full HD", {1920, 1080}}, Preset{"4K", {3840, 2160}}}) {
        if (ImGui::Button(name)) sizePx_ = sizePx;
        ImGui::SameLine();
    }
    ImGui::NewLine();
    checkRow("Compass and scale bar", withMarks_, "The credits are always on it.");
    const bool fits = std::min(sizePx_.x, sizePx_.y) >= 1 && std::max(sizePx_.x, sizePx_.y) <= mostPicturePx;
    if (!fits) wrappedText(fmt::format("Each side may have 1 to {} pixels.", mostPicturePx), colours::warning);
    const bool saves = choices_.answer("Save…", GLFW_KEY_ENTER, fits);
    choices_.answer("Cancel", GLFW_KEY_ESCAPE);
    choices_.end();
    if (saves)
        dialog_.askToSave(
            "Save the screenshot", "view.png", [this](const std::filesystem::path& path) { begin(path); }, true);
}

void ScreenshotTool::begin(const std::filesystem::path& path) {
    shot_ = Shot{.path = path};
    waiting_.ask();
}

bool ScreenshotTool::advance(double nowS) {
    if (isReady(writing_)) {
        const scene::Notice notice = writing_.get();
        notices_.post(notice.level, notice.text);
    }
    if (!shot_) return false;
    if (!shot_->deadlineS) shot_->deadlineS = nowS + screenshotTimeoutSeconds;
    const bool isLate = nowS >= *shot_->deadlineS;
    // What is still being opened or measured belongs in the picture.
    if ((!loads_.running().empty() || runner_.busy()) && !isLate) return false;
    shot_->scene = scene_;
    shot_->viewport = viewport_;
    enlarge(shot_->scene.settings.detail, shot_->viewport, sizePx_);
    scene::Frame frame =
        isLate ? planner_.settle(shot_->scene, shot_->viewport, 0) : planner_.plan(shot_->scene, shot_->viewport, nowS);
    if (!planner_.settled() && !isLate) return true;
    try {
        take(std::move(frame));
    } catch (const InputError& error) {
        notices_.post(LogLevel::Error, error.what());
    } catch (const std::bad_alloc&) {
        notices_.post(LogLevel::Error, "There is not enough memory for a picture of that size.");
    }
    shot_.reset();
    return false;
}

void ScreenshotTool::take(scene::Frame frame) {
    // Forces the window's next frame to be redrawn even if it is equal, so that it does not keep this picture's
    // overlays.
    frame.atlasVersion = ~frame.atlasVersion;
    renderer_.drawFinished(frame);
    paintOverPicture(shot_->scene, shot_->viewport, runner_, renderer_.picker(), withMarks_);

    scene::Notice done{LogLevel::Info, "The screenshot is saved as " + shot_->path.string()};
    if (const std::vector<std::string> problems = planner_.problems(); !planner_.settled() || !problems.empty()) {
        done.level = LogLevel::Warning;
        done.text += ", but is incomplete: " + (problems.empty() ? "detail was still loading" : problems.front());
    }
    // Not on the pool, which drops its waiting jobs when the program ends: this future waits for the file.
    writing_ = std::async(std::launch::async, [picture = renderer_.readPicture(), path = shot_->path, done] {
        try {
            writeFileAtomically(path, formats::encodePng(picture));
            return done;
        } catch (const std::exception& error) {
            return scene::Notice{LogLevel::Error, error.what()};
        }
    });
}

}  // namespace geodrape::ui
