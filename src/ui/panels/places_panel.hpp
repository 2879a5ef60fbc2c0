#pragma once

#include "scene/camera/navigator.hpp"
#include "scene/loading/loader.hpp"
#include "scene/places/places.hpp"
#include "ui/dialogs/modal_dialog.hpp"

namespace geodrape {

class MapGrid;

/// The Go To dialog, and the panel with the bookmarks and the tour through them.
class PlacesPanel {
public:
    PlacesPanel(Scene& scene, Loader& loader, Navigator& navigator)
        : scene_(scene), loader_(loader), navigator_(navigator) {}

    void handle(const KeyEvent& key, bool keyboardIsFree);
    Tour& tour() { return tour_; }
    const Tour& tour() const { return tour_; }
    /// Ends the flight and takes the marker away.
    void reset();

    /// Draws the content of its tab.
    void show();
    void showMenuItems();
    /// Draws the Go To dialog, and the marker at its last destination. `grid` may be null.
    void showOverlays(const View& view, const MapGrid* grid);

private:
    void showGoTo(const MapGrid* grid);
    void addBookmark();
    void showBookmarks();
    void toggleTour();

    Scene& scene_;
    Loader& loader_;
    Navigator& navigator_;
    Tour tour_{scene_};
    ModalDialog goTo_{"Go to"};
    std::string typed_;
    std::optional<Geodetic> marked_;
};

}  // namespace geodrape
