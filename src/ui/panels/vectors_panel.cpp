#include "ui/panels/vectors_panel.hpp"

#include "base/text.hpp"
#include "scene/camera/ground_camera.hpp"
#include "tiles/map_sources.hpp"
#include "ui/panels/layer_rows.hpp"
#include "ui/theme.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::ui {
namespace {

/// A checkbox for whether there is a colour, and its swatch. Returns whether there is one.
bool colourRow(const char* label, std::optional<vectors::DayNightColour>& tone, const formats::Rgba& usual,
               std::string_view help) {
    ImGui::PushID(label);
    bool isOn = tone.has_value();
    if (ImGui::Checkbox(field(label, help).c_str(), &isOn))
        tone = isOn ? std::optional(vectors::DayNightColour{usual, usual}) : std::nullopt;
    if (tone) {
        glm::vec4 colour = glm::vec4(tone->day[0], tone->day[1], tone->day[2], tone->day[3]) / 255.0F;
        ImGui::SameLine();
        constexpr auto flags =
            ImGuiColorEditFlags_NoInputs | ImGuiColorEditFlags_AlphaBar | ImGuiColorEditFlags_AlphaPreviewHalf;
        if (ImGui::ColorEdit4("##swatch", &colour.x, flags)) {
            for (int i = 0; i < 4; ++i)
                tone->day[i] = tone->night[i] = static_cast<uint8_t>(std::lround(colour[i] * 255));
        }
    }
    ImGui::PopID();
    return tone.has_value();
}

void chooseLabelKey(vectors::LabelClass& label, const vectors::FeatureSet& features) {
    const std::string shown = label.textKeys.size() == 1 ? printable(label.textKeys[0]) : "name";
    if (!ImGui::BeginCombo(field("Label by", "The attribute that is written on the map.").c_str(), "")) {
        const ImVec2 at = ImGui::GetItemRectMin();
        const ImVec2 padding = ImGui::GetStyle().FramePadding;
        return drawClippedText({at.x + padding.x, at.y + padding.y}, shown, ImGui::GetItemRectSize().x - em(2.5F));
    }
    std::vector<std::string_view> keys;
    for (const formats::FeatureTable& table : features.tables()) {
        for (const std::string& key : table.keys) {
            if (std::ranges::count(keys, key) > 0) continue;
            ImGui::PushID(static_cast<int>(keys.size()));
            if (listRow(keys.emplace_back(key), "", key == shown)) label.textKeys = {key};
            ImGui::PopID();
        }
    }
    ImGui::EndCombo();
}

/// For a style with the one plain class that a file is given.
void editPlainStyle(vectors::VectorStyle& style, const vectors::FeatureSet& features) {
    vectors::StyleClass& styleClass = style.classes[0];
    const formats::Rgba base = styleClass.colour ? styleClass.colour->day
                               : styleClass.fill ? styleClass.fill->day
                                                 : formats::Rgba{226, 58, 74, 255};
    colourRow("Fill", styleClass.fill, {base[0], base[1], base[2], 80}, "Of areas.");
    if (colourRow("Line", styleClass.colour, {base[0], base[1], base[2], 255}, "Of lines, outlines and points.")) {
        ImGui::SameLine();
        bool isDashed = styleClass.dashesPx.has_value();
        checkRow("Dashed", isDashed, "Draws lines and outlines as dashes.");
        float& widthPx = styleClass.width.stops[0].px;
        if (sliderRow("Width", widthPx, {0.5F, 20}, "%.1f px", "Of lines. Points grow with it.",
                      ImGuiSliderFlags_Logarithmic))
            styleClass.dotPx = 6 + 1.5F * widthPx;
        styleClass.dashesPx = isDashed ? std::optional(std::array{4 + 3 * widthPx, 3 + 1.5F * widthPx}) : std::nullopt;
        colourRow("Casing", styleClass.casing, {255, 255, 255, 255}, "A rim on both sides of each line.");
    }
    bool isExtruded = styleClass.walls.has_value();
    checkRow("As buildings", isExtruded, "Raises areas to their attribute 'height', or else to 8 m.");
    styleClass.walls =
        isExtruded ? std::optional(vectors::DayNightColour{{230, 224, 215, 255}, {230, 224, 215, 255}}) : std::nullopt;
    ImGui::SameLine();
    checkRow("Own colours", style.allowsOverrides,
             "Heeds the attributes stroke, fill and marker-color, as in GeoJSON's simplestyle.");
    chooseLabelKey(style.labels[0], features);
}

}  // namespace

void VectorsPanel::show() {
    heading("Vectors");
    // The topmost first, as they lie.
    for (size_t i = scene_.vectors.size(); i-- > 0;) {
        const scene::LayerId id = scene_.vectors[i].id;
        ImGui::PushID(static_cast<int>(id));
        if (!showLayer(i)) scene_.removeSource(id);
        ImGui::PopID();
    }
    if (swap_) std::swap(scene_.vectors[swap_->first], scene_.vectors[swap_->second]);
    swap_.reset();
    std::vector<tiles::MapPreset> presets;
    for (const vectors::VectorPreset& preset : vectors::vectorPresets())
        presets.push_back({preset.name, preset.title, preset.credit});
    const std::string chosen =
        askForSource("Add vectors…", presets, "Vector tiles, or a file such as GeoJSON", newSource_);
    if (!chosen.empty()) sources_.openVectors(chosen, true);
}

bool VectorsPanel::showLayer(size_t index) {
    scene::VectorLayer& layer = scene_.vectors[index];
    beginLayerRow(layer.visible, layer.name(), 4);
    if (nextIcon(Icon::Target, "Fly there", layer.data != nullptr))
        navigator_.flyTo(scene::aimAtGround(scene_, viewport_, layer.data->focus));
    if (nextIcon(Icon::Up, "Move up", index + 1 < scene_.vectors.size())) swap_ = {index, index + 1};
    if (nextIcon(Icon::Down, "Move down", index > 0)) swap_ = {index, index - 1};
    const bool stays = !nextIcon(Icon::Close, "Remove");
    if (!layer.visible) return stays;

    ImGui::Indent();
    if (!layer.problem.empty()) wrappedText(layer.problem, colours::warning);
    if (layer.data) showDetails(layer);
    ImGui::Unindent();
    return stays;
}

void VectorsPanel::showDetails(scene::VectorLayer& layer) {
    for (const std::string& warning : layer.data->warnings) wrappedText(warning, colours::warning);
    if (const auto found = stats_.warnings.find(layer.id); found != stats_.warnings.end())
        wrappedText(found->second, colours::warning);
    percentRow("Opacity", layer.opacity, "How much it covers what lies under it.");
    if (!ImGui::TreeNodeEx("Style", ImGuiTreeNodeFlags_NoTreePushOnOpen)) return;

    const std::shared_ptr<const vectors::FeatureSet>& file = layer.data->file;
    checkRow("Areas", layer.parts.areas, "Off lets the maps under it show through.");
    ImGui::SameLine();
    checkRow("Lines", layer.parts.lines, "Lines, outlines and points.");
    ImGui::SameLine();
    checkRow("Labels", layer.parts.labels, "Names, icons and signs.");
    if (file && layer.style->classes.size() == 1) {
        vectors::VectorStyle edited = *layer.style;
        editPlainStyle(edited, *file);
        if (edited != *layer.style) layer.style = std::make_shared<vectors::VectorStyle>(std::move(edited));
    } else {
        checkRow("3D buildings", layer.parts.buildings, "Raises buildings to their heights, from near by.");
        ImGui::SameLine();
        checkRow("Night", layer.byNight, "The style's dark colours.");
    }
    showStyleFile(layer);
    if (!file) return;
    ImGui::SameLine();
    if (ImGui::Button("Follow")) {
        if (const vectors::FeatureSet::Entry* line = vectors::findLongestLine(*file)) {
            director_.follow(vectors::featurePolyline(*file, *line));
        } else {
            notices_.post(LogLevel::Info, layer.name() + ": it holds no line to follow");
        }
    }
    tooltip("Rides along its longest line or track. Click a line on the map to choose another.");
}

void VectorsPanel::showStyleFile(scene::VectorLayer& layer) {
    const std::string path = askForSource("Style file…", {}, "The path of a style in JSON", stylePath_);
    if (path.empty()) return;
    try {
        layer.style = std::make_shared<vectors::VectorStyle>(vectors::loadStyle(path));
    } catch (const InputError& error) {
        notices_.post(LogLevel::Error, error.what());
    }
}

}  // namespace geodrape::ui
