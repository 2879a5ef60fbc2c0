#pragma once

#include <span>
#include <vector>

#include "tiles/map_sources.hpp"
#include "ui/widgets.hpp"

// Widgets that the lists of all kinds of layer share.
namespace geodrape::ui {

/// Starts a layer's row with its checkbox and name, and leaves space for `icons` buttons.
void beginLayerRow(bool& visible, std::string_view name, int icons);
/// Adds an icon button to the row, and returns whether it was clicked. Icon::Close ends the row.
bool nextIcon(Icon icon, std::string_view help, bool enabled = true);

/// Calls `show` for each layer, and removes those for which it returns false.
template <class Layer, class Show>
void showEach(std::vector<Layer>& layers, const Show& show) {
    for (size_t i = 0; i < layers.size();) {
        ImGui::PushID(static_cast<int>(layers[i].id));
        if (show(layers[i])) {
            ++i;
        } else {
            layers.erase(layers.begin() + static_cast<ptrdiff_t>(i));
        }
        ImGui::PopID();
    }
}

/// A button that opens a list of presets and a field. Returns the source that was chosen in this frame, if any.
std::string askForSource(const char* button, std::span<const tiles::MapPreset> presets, const char* hint,
                         std::string& typed);

}  // namespace geodrape::ui
