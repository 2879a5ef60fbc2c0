#pragma once

#include <span>
#include <vector>

#include "tiles/map_sources.hpp"
#include "ui/widgets.hpp"

// What the lists of all kinds of layer are made of.
namespace geodrape {

/// A checkbox and a name, leaving the cursor where so many icons fill the rest of the row.
void beginLayerRow(bool& visible, std::string_view name, int icons);
/// Icon::Close ends the row.
bool nextIcon(Icon icon, std::string_view help, bool enabled = true);

/// Removes the layers for which `show` returns false.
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
std::string askForSource(const char* button, std::span<const MapPreset> presets, const char* hint, std::string& typed);

}  // namespace geodrape
