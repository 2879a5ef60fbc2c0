#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/places/places.hpp"
#include "scene/workspace.hpp"
#include "ui/dialogs/modal_dialog.hpp"

namespace geodrape::analysis {
class MapGrid;
}  // namespace geodrape::analysis

namespace geodrape::ui {

/// The Go To dialog, and the panel with the bookmarks and the tour through them.
class PlacesPanel {
public:
    PlacesPanel(scene::Workspace& workspace, scene::Navigator& navigator)
        : scene_(workspace.scene), viewport_(workspace.viewport), notices_(workspace.notices), navigator_(navigator) {}

    void handle(const KeyEvent& key, bool keyboardIsFree);
    scene::Tour& tour() { return tour_; }
    const scene::Tour& tour() const { return tour_; }
    /// Stops the tour, and removes the marker of the last Go To.
    void reset();

    /// Draws the content of its tab.
    void show();
    void showMenuItems();
    /// Draws the Go To dialog, and the marker at its last destination. `grid` is the CRS for typed eastings and
    /// northings, and may be null.
    void showOverlays(const geo::View& view, const analysis::MapGrid* grid);

private:
    void showGoTo(const analysis::MapGrid* grid);
    void addBookmark();
    void showBookmarks();
    void toggleTour();

    scene::Scene& scene_;
    scene::Viewport& viewport_;
    scene::Notices& notices_;
    scene::Navigator& navigator_;
    scene::Tour tour_{scene_, viewport_};
    ModalDialog goTo_{"Go to"};
    std::string typed_;
    std::optional<geo::Geodetic> marked_;
};

}  // namespace geodrape::ui
