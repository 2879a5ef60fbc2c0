#pragma once

#include <optional>
#include <vector>

#include "scene/loading/load_queue.hpp"
#include "scene/notices.hpp"

namespace geodrape::ui {

/// The cards in the upper right corner: loads in progress, and messages. An error stays until it is closed.
class NoticeBoard {
public:
    void show(scene::Notices& notices, const scene::LoadQueue& queue, float topPx, double nowS);
    /// The time at which the next message expires, if any does.
    std::optional<double> nextChangeS() const;

private:
    struct Card {
        scene::Notice notice;
        /// How often the same message has been posted.
        int times = 1;
        std::optional<double> expiresS;
    };

    void post(scene::Notice notice, double nowS);

    std::vector<Card> cards_;
};

}  // namespace geodrape::ui
