#include "ui/input/hand_tool.hpp"

#include <glm/geometric.hpp>

#include "geo/exaggeration.hpp"
#include "scene/placing/hand_moves.hpp"

namespace geodrape::ui {

void moveByHand(scene::FileLayer& file, const std::optional<models::HandPlacement>& hand) {
    models::PlacingOptions placing = file.model.request.placing;
    placing.hand = hand;
    file.model = models::withPlacing(file.model, placing);
}

void HandTool::setMode(Mode mode, scene::LayerId file) {
    mode_ = mode;
    file_ = file;
    grip_.reset();
    marks_.clear();
}

bool HandTool::handle(const InputEvent& event, const std::optional<glm::dvec2>& cursor) {
    scene::FileLayer* file = mode_ != Mode::Off ? scene_.findFile(file_) : nullptr;
    if (file == nullptr) return false;
    if (const auto* button = std::get_if<ButtonEvent>(&event);
        button != nullptr && button->button == MouseButton::Left) {
        grip_.reset();
        return button->down && cursor && press(*file, *cursor);
    }
    if (const auto* moved = std::get_if<CursorEvent>(&event); moved != nullptr && moved->pixel && grip_) {
        const auto move = mode_ == Mode::Move ? scene::translated : scene::turned;
        if (const auto hand = move(grip_->hand, grip_->point, viewport_.view(scene_), *moved->pixel))
            moveByHand(*file, hand);
    }
    return false;
}

bool HandTool::press(scene::FileLayer& file, const glm::dvec2& pixel) {
    const models::Placement& placement = file.model.placement;
    const geo::OrientedBox bounds = scene_.drawnBounds(file);
    const auto point = pick_(pixel);
    // Away from the file, a drag moves the camera as usual.
    if (!point || bounds.distanceTo(*point) > 0.02 * glm::length(bounds.halfSize)) return false;
    if (mode_ != Mode::Level) {
        grip_ = Grip{*point, placement.hand};
        return true;
    }
    marks_.push_back(*point);
    if (marks_.size() < 3) return true;
    const auto unexaggerated = [&](size_t mark) {
        return geo::exaggerated(marks_[mark], 1.0 / scene_.appearance.relief.exaggeration);
    };
    if (const auto hand = scene::levelled(placement.hand, {unexaggerated(0), unexaggerated(1), unexaggerated(2)})) {
        moveByHand(file, hand);
        setMode(Mode::Off, file_);
    } else {
        marks_.pop_back();
    }
    return true;
}

}  // namespace geodrape::ui
