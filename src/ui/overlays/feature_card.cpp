#include "ui/overlays/feature_card.hpp"

#include <imgui_internal.h>

#include "base/text.hpp"
#include "scene/tools/outlines.hpp"
#include "ui/theme.hpp"
#include "ui/widgets.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::ui {
namespace {

constexpr float featureCardWidthEm = 20;
constexpr size_t longestValue = 2000;

bool fontHas(const std::string& content) {
    for (const char* at = content.c_str(); *at != 0;) {
        unsigned character = 0;
        at += std::max(ImTextCharFromUtf8(&character, at, nullptr), 1);
        if (character > 0xFFFF || ImGui::GetFont()->FindGlyphNoFallback(static_cast<ImWchar>(character)) == nullptr)
            return false;
    }
    return true;
}

}  // namespace

void FeatureCard::click(const glm::dvec2& pixel) {
    if (scene_.vectors.empty()) return;
    const std::optional<glm::dvec3> point = pick_(pixel);
    scene_.chosen = point ? planner_.vectors().pick(scene_, *point) : std::nullopt;
    bitmaps_.clear();
}

void FeatureCard::showAnyScript(const std::string& content, unsigned colour) {
    const std::string clean = printable(std::string_view(content).substr(0, longestValue));
    if (fontHas(clean)) return wrappedText(clean, colour);
    const auto [entry, isNew] = bitmaps_.try_emplace(clean);
    try {
        if (isNew) entry->second = vectors::rasterise(typesetter_.shape(clean, {18}), em(0.86F));
    } catch (const InputError&) {
        // The layer says that a library is missing.
        entry->second = {};
    }
    const auto& [sizePx, coverage] = entry->second;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::Dummy({static_cast<float>(sizePx.x), static_cast<float>(sizePx.y)});
    if (!ImGui::IsItemVisible()) return;
    const ImU32 rgb = (colour != 0 ? colour : ImGui::GetColorU32(ImGuiCol_Text)) & ~IM_COL32_A_MASK;
    for (int i = 0; i < sizePx.x * sizePx.y; ++i) {
        const glm::vec2 at = glm::floor(glm::vec2(corner.x, corner.y)) + glm::vec2(i % sizePx.x, i / sizePx.x);
        ImGui::GetWindowDrawList()->AddRectFilled({at.x, at.y}, {at.x + 1, at.y + 1},
                                                  rgb | ImU32{coverage[i]} << IM_COL32_A_SHIFT);
    }
}

std::optional<analysis::Measurement::Kind> FeatureCard::show(float abovePx) {
    if (!scene_.chosen) return std::nullopt;
    const scene::ChosenFeature& chosen = *scene_.chosen;
    const ImVec2 displayPx = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos(
        {displayPx.x - em(0.6F), displayPx.y - abovePx - em(director_.journey() != nullptr ? 4 : 0.6F)},
        ImGuiCond_Always, {1, 1});
    ImGui::SetNextWindowSizeConstraints({em(featureCardWidthEm), 0},
                                        {em(featureCardWidthEm), std::max(0.6F * displayPx.y, em(4))});
    ImGui::Begin("Feature", nullptr, overlayFlags & ~ImGuiWindowFlags_NoScrollbar);
    const float closeAt = ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - ImGui::GetFrameHeight();
    ImGui::AlignTextToFramePadding();
    clippedText(chosen.shape->name + ": " + printable(chosen.table), closeAt - em(1.5F));
    ImGui::SameLine(closeAt);
    const bool closes = iconButton(Icon::Close, "Close (Esc)");
    ImGui::Separator();

    if (chosen.attributes.empty()) text("It has no attributes.", colours::muted);
    if (ImGui::BeginTable("attributes", 2, ImGuiTableFlags_SizingStretchProp)) {
        ImGui::TableSetupColumn("key", 0, 2);
        ImGui::TableSetupColumn("value", 0, 3);
        for (const auto& [key, value] : chosen.attributes) {
            ImGui::TableNextColumn();
            showAnyScript(key, colours::muted);
            ImGui::TableNextColumn();
            showAnyScript(value, 0);
        }
        ImGui::EndTable();
    }
    if (ImGui::Button("Copy")) {
        std::string all;
        for (const auto& [key, value] : chosen.attributes) all += printable(key) + ": " + printable(value) + "\n";
        ImGui::SetClipboardText(all.c_str());
    }
    const vectors::FeatureSet& features = *chosen.shape->file;
    if (features.tables()[0].shape(0) != formats::Shape::Point) {
        ImGui::SameLine();
        if (ImGui::Button("Follow")) director_.follow(vectors::featurePolyline(features, features.entries()[0]));
        tooltip("Rides along it, as a navigation display does.");
    }
    std::optional<analysis::Measurement::Kind> asked;
    const scene::VectorLayer* layer = scene_.findVectors(chosen.layer);
    // Vector tiles cut polygons at their edges.
    if (layer != nullptr && layer->data && layer->data->file && scene::isOutline(features.tables()[0], 0)) {
        for (const analysis::Measurement::Kind kind :
             {analysis::Measurement::Kind::Area, analysis::Measurement::Kind::Volume}) {
            ImGui::SameLine();
            if (ImGui::Button(std::string(analysis::factsOf(kind).title).c_str())) asked = kind;
            tooltip("Measures with this as the outline.");
        }
    }
    ImGui::End();
    if (closes) scene_.chosen.reset();
    return asked;
}

}  // namespace geodrape::ui
