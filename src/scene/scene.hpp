#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geo/camera.hpp"
#include "models/model.hpp"
#include "scene/settings.hpp"
#include "scene/style.hpp"
#include "tiles/tile_feed.hpp"

namespace geodrape {

using LayerId = uint32_t;

/// The lookup texture takes 25 layers for each, of the 2048 that every driver has.
constexpr size_t maxMapLayers = 64;

struct MapLayer {
    LayerId id = 0;
    /// As given, so it may hold a key: show name() instead.
    std::string source;
    /// Null while it is being opened.
    std::shared_ptr<TileFeed> feed;
    float opacity = 1;
    bool visible = true;
    /// While its server keeps it from opening: why.
    std::string problem;

    std::string name() const;
    bool shown() const { return feed && visible && opacity > 0; }
};

struct FileLayer {
    LayerId id = 0;
    Model model;
    FileStyle style;
    bool visible = true;
    /// True while the model is only a preview of a file that is still being read.
    bool growing = false;
};

struct Appearance {
    bool globe = true;
    /// No light, sky, haze or overlay.
    bool flat = false;
    /// In place of the sky.
    std::optional<Rgb> background;

    bool operator==(const Appearance&) const = default;
};

/// The document: all that the user has opened and chosen.
struct Scene {
    Camera camera;
    glm::ivec2 sizePx{1280, 720};
    /// Pixels for each pixel of an ordinary display.
    float displayScale = 1;
    /// How much of the picture's left side the panels cover. Framing keeps clear of it.
    int coveredPx = 0;
    Appearance appearance;
    Settings settings;
    /// While set, tiles and chunks are chosen for this view and not for the camera.
    std::optional<View> frozenView;
    /// The lowest first.
    std::vector<MapLayer> maps;
    std::vector<FileLayer> files;

    View view() const { return {camera, sizePx}; }
    /// Null if there is none.
    MapLayer* findMap(LayerId id);
    FileLayer* findFile(LayerId id);
    /// The credits of the maps that show, each once, the topmost first.
    std::vector<std::string> credits() const;
    /// The least height for the eye: just over the sea, or under the lowest file.
    double lowestEyeM() const;
    /// Roughly how far the eye is from the ground: the sea, or the floor of the nearest file.
    double clearanceM() const;
};

}  // namespace geodrape
