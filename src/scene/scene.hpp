#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/measurement.hpp"
#include "geo/camera.hpp"
#include "geo/site.hpp"
#include "models/model.hpp"
#include "scene/relief.hpp"
#include "scene/settings.hpp"
#include "scene/style.hpp"
#include "terrain/terrain.hpp"
#include "tiles/tile_feed.hpp"
#include "vectors/vector_parts.hpp"

namespace geodrape {

using LayerId = uint32_t;

/// The lookup texture takes 25 layers for each, of the 2048 that every driver has.
constexpr size_t maxMapLayers = 64;

/// What the layers that come from a SOURCE have in common.
struct SourceLayer {
    LayerId id = 0;
    /// As given, so it may hold a key: show the layer's name() instead.
    std::string source;
    bool visible = true;
    /// While its server keeps it from opening: why.
    std::string problem;
};

struct MapLayer : SourceLayer {
    /// Null while it is being opened.
    std::shared_ptr<TileFeed> feed;
    float opacity = 1;

    std::string name() const;
    bool shown() const { return feed && visible && opacity > 0; }
};

struct TerrainLayer : SourceLayer {
    /// Null while it is being opened.
    std::shared_ptr<const HeightSource> heights;
    /// See TerrainInput.
    bool adds = false;

    std::string name() const;
};

struct VectorSource;
struct VectorStyle;

struct VectorLayer : SourceLayer {
    /// Both are null while it is being opened.
    std::shared_ptr<const VectorSource> data;
    std::shared_ptr<const VectorStyle> style;
    bool byNight = false;
    VectorParts parts;
    float opacity = 1;

    std::string name() const;
    bool shown() const { return data && visible && opacity > 0; }
};

/// The feature that the user has clicked on.
struct ChosenFeature {
    LayerId layer = 0;
    std::string table;
    std::vector<std::pair<std::string, std::string>> attributes;
    /// A file of this one feature.
    std::shared_ptr<const VectorSource> shape;
};

/// 2D, 2.5D and 3D.
enum class ViewMode { Flat, Tilted, Free };

struct FileLayer {
    LayerId id = 0;
    Model model;
    FileStyle style;
    bool visible = true;
    /// True while the model is only a preview of a file that is still being read.
    bool growing = false;
};

/// A question that the user has asked.
struct Survey {
    Measurement measurement;
    bool visible = true;
    /// May be empty. It is no part of the measurement, so that renaming computes nothing again.
    std::string name;

    bool operator==(const Survey&) const = default;
};

struct Bookmark {
    std::string name;
    /// At its true height.
    Camera camera;

    bool operator==(const Bookmark&) const = default;
};

struct Appearance {
    bool globe = true;
    /// No light, sky, haze or overlay.
    bool flat = false;
    /// In place of the sky.
    std::optional<Rgb> background;
    Relief relief;

    bool operator==(const Appearance&) const = default;
};

struct Ground;
struct Viewshed;

/// What the last frame has shown of the terrain. Empty without any.
struct SeenGround {
    std::shared_ptr<const Ground> ground;
    /// How far each file's floor lies over the terrain, where that has data.
    std::map<LayerId, double> filesOverGroundM;
    /// Whether it is all that it can be for that view.
    bool settled = false;
};

/// Ground that a camera was fitted to, maybe before its heights were known.
struct GroundAim {
    GeoBox ground;
    double pitchDeg = -90;
    Camera camera;
};

/// The document: all that the user has opened and chosen.
struct Scene {
    Camera camera;
    ViewMode viewMode = ViewMode::Free;
    /// Of every mode but the flat one.
    double usualFovDeg = 45;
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
    std::vector<TerrainLayer> terrains;
    std::vector<VectorLayer> vectors;
    std::vector<FileLayer> files;
    /// Null while no file has a coordinate system. The loader replaces it whenever it changes.
    std::shared_ptr<const Site> site;
    std::vector<Survey> surveys;
    /// The coordinate system in which places are shown and typed, as `--in` takes it. Empty for the site's own.
    std::string gridCrs;
    std::vector<Bookmark> bookmarks;
    /// Of the terrain. Null for none.
    std::shared_ptr<const DeltaGrid> edits;
    std::optional<ChosenFeature> chosen;
    /// Painted on the surfaces, or null.
    std::shared_ptr<const Viewshed> viewshed;
    SeenGround seen;
    std::optional<GroundAim> aim;

    View view() const { return {camera, sizePx}; }
    /// Null if there is none.
    MapLayer* findMap(LayerId id);
    TerrainLayer* findTerrain(LayerId id);
    VectorLayer* findVectors(LayerId id);
    SourceLayer* findSource(LayerId id);
    FileLayer* findFile(LayerId id);
    void removeSource(LayerId id);
    /// Of the layers that show.
    Terrain terrain() const;
    /// The credits of the layers that show, each once, the topmost first.
    std::vector<std::string> credits() const;

    // These are in drawn space, where heights are exaggerated, as the camera's is.
    double groundM(const Geodetic& place) const;
    OrientedBox drawnCore(const FileLayer& file) const;
    /// The least height for the eye: just over the ground, or as far under it as a file near by lies.
    double lowestEyeM() const;
    /// Roughly how far the eye is from the ground, or from the floor of the nearest file.
    double clearanceM() const;
    /// Roughly the ground in the middle of the picture, or else under the eye, at its true height.
    Geodetic viewedGround() const;
    /// The lowest of those within some times their size, or null.
    const FileLayer* fileNearEye() const;
};

}  // namespace geodrape
