#include "ui/panels/places_panel.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <cmath>
#include <glm/geometric.hpp>

#include "base/text.hpp"
#include "scene/places/grid_place.hpp"
#include "ui/overlays/overlays.hpp"
#include "ui/panels/layer_rows.hpp"
#include "ui/theme.hpp"

namespace geodrape::ui {

void PlacesPanel::handle(const KeyEvent& key, bool keyboardIsFree) {
    goTo_.handleKey(key);
    if (!keyboardIsFree) return;
    if (key.key == GLFW_KEY_ESCAPE) reset();
    if (key.letter == 'g') goTo_.ask();
    if (key.letter == 'b' && !key.control) ImGui::GetIO().KeyShift ? toggleTour() : addBookmark();
}

void PlacesPanel::reset() {
    tour_.stop();
    marked_.reset();
}

void PlacesPanel::addBookmark() {
    scene_.bookmarks.push_back(scene::bookmarkView(scene_, viewport_));
    notices_.post(LogLevel::Info, fmt::format("Bookmarked as \"{}\", under Places.", scene_.bookmarks.back().name));
}

void PlacesPanel::toggleTour() {
    tour_.goal() ? tour_.stop() : tour_.start();
}

void PlacesPanel::showMenuItems() {
    if (ImGui::MenuItem("Go to…", "G")) goTo_.ask();
    if (ImGui::MenuItem("Bookmark this view", "B")) addBookmark();
    if (ImGui::MenuItem("Fly through the bookmarks", "Shift+B", tour_.goal().has_value(), !scene_.bookmarks.empty()))
        toggleTour();
}

void PlacesPanel::show() {
    if (ImGui::Button("Go to…")) goTo_.ask();
    tooltip("Coordinates, or the link to a map (G)");
    ImGui::SameLine();
    if (ImGui::Button("Bookmark this view")) scene_.bookmarks.push_back(scene::bookmarkView(scene_, viewport_));
    tooltip("Also the key B");

    heading("Bookmarks");
    if (scene_.bookmarks.empty())
        return wrappedText("Views that you bookmark are kept in the project.", colours::muted);
    showBookmarks();

    heading("Flight");
    sliderRow("Each flight", tour_.flightSeconds, scene::Tour::flightRange, "%.0f s", "From one bookmark to the next.");
    sliderRow("Each rest", tour_.restSeconds, scene::Tour::restRange, "%.1f s", "At a bookmark.");
    if (ImGui::Button(tour_.goal() ? "Stop###tour" : "Fly through###tour", {em(7.6F), 0})) toggleTour();
    tooltip("From the top of the list (Shift+B). Esc or any move of your own ends it.");
    ImGui::SameLine();
    checkRow("Loop", tour_.loops, "Starts again after the last.");
}

void PlacesPanel::showBookmarks() {
    std::vector<scene::Bookmark>& all = scene_.bookmarks;
    std::optional<size_t> swapped;
    std::optional<size_t> removed;
    for (size_t i = 0; i < all.size(); ++i) {
        ImGui::PushID(static_cast<int>(i));
        ImGui::SetNextItemWidth(-4 * ImGui::GetFrameHeight());
        ImGui::PushStyleColor(ImGuiCol_Text, tour_.goal() == i ? colours::accent : ImGui::GetColorU32(ImGuiCol_Text));
        ImGui::InputText("##name", &all[i].name, ImGuiInputTextFlags_AutoSelectAll);
        ImGui::PopStyleColor();
        ImGui::SameLine(0, 0);
        if (nextIcon(Icon::Target, "Fly there")) navigator_.flyTo(scene::cameraAt(all[i], scene_));
        if (nextIcon(Icon::Up, "Move up", i > 0)) swapped = i - 1;
        if (nextIcon(Icon::Down, "Move down", i + 1 < all.size())) swapped = i;
        if (nextIcon(Icon::Close, "Remove")) removed = i;
        ImGui::PopID();
    }
    if (swapped) std::swap(all[*swapped], all[*swapped + 1]);
    if (removed) all.erase(all.begin() + static_cast<ptrdiff_t>(*removed));
}

void PlacesPanel::showOverlays(const geo::View& view, const analysis::MapGrid* grid) {
    showGoTo(grid);
    if (!marked_ || scene_.appearance.flat) return;
    const glm::dvec3 point = geo::toEcef({marked_->latDeg, marked_->lonDeg, viewport_.groundM(scene_, *marked_)});
    const bool facesEye = glm::dot(view.eye() - point, geo::upAt(*marked_)) > -1e4;
    if (facesEye) showMarker(view, point);
}

void PlacesPanel::showGoTo(const analysis::MapGrid* grid) {
    if (!goTo_.begin()) return;
    // Enter leaves the field, also when there is nothing to go to.
    if (ImGui::IsWindowAppearing() || (!ImGui::IsAnyItemActive() && !ImGui::IsAnyMouseDown()))
        ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-FLT_MIN);
    ImGui::InputTextWithHint("##place", "Coordinates, or the link to a map", &typed_,
                             ImGuiInputTextFlags_AutoSelectAll);
    std::optional<scene::TypedPlace> place;
    try {
        const scene::ParsedPlace read = scene::readPlace(typed_, grid);
        place = read.place;
        const geo::Geodetic at{place->latDeg, place->lonDeg};
        text(scene::degreesText(at), read.isInGrid ? colours::muted : colours::good);
        if (const std::string inGrid = scene::gridText(at, grid, 2); !inGrid.empty()) {
            wrappedText(fmt::format("{} {} in {}", inGrid, grid->unitSymbol(), grid->crs().label()),
                        read.isInGrid ? colours::good : colours::muted);
        }
        if (!read.doubt.empty()) wrappedText(read.doubt, colours::warning);
    } catch (const InputError& error) {
        const bool isEmpty = trimmed(typed_).empty();
        wrappedText(isEmpty ? "Such as 48.2083, 16.3731 or 48°12'30\"N 16°22'23\"E" : error.what(),
                    isEmpty ? colours::muted : colours::warning);
        if (grid != nullptr) wrappedText("Or an easting and a northing in " + grid->crs().label(), colours::muted);
    }
    if (goTo_.answer("Go", GLFW_KEY_ENTER, place.has_value())) {
        marked_ = {place->latDeg, place->lonDeg};
        navigator_.flyTo(scene::aimAtPlace(scene_, viewport_, *place));
    }
    goTo_.answer("Cancel", GLFW_KEY_ESCAPE);
    goTo_.end();
}

}  // namespace geodrape::ui
