#pragma once

#include <functional>
#include <span>
#include <string_view>

namespace geodrape::ui {

struct Tab {
    const char* name;
    std::function<void()> show;
};

/// The panels' window: their tabs in as many rows as they need, over the content of the chosen one.
class TabRows {
public:
    /// `name` must outlive this object.
    void choose(std::string_view name) { chosen_ = name; }
    bool isChosen(std::string_view name) const { return chosen_ == name; }
    /// The content scrolls if it would come nearer than `bottomPx` to the window's lower edge.
    void show(std::span<const Tab> tabs, float widthPx, float topPx, float bottomPx);

private:
    /// `sparePx` is the row's unused width, which its tabs share.
    void showRow(std::span<const Tab> row, float sparePx);

    std::string_view chosen_;
    /// The height of the content in the last frame, which the window follows.
    float contentPx_ = 0;
};

}  // namespace geodrape::ui
