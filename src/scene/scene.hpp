#pragma once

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
#include "tiles/map_tile_source.hpp"
#include "vectors/vector_parts.hpp"

namespace geodrape::vectors {
struct VectorSource;
struct VectorStyle;
}  // namespace geodrape::vectors

namespace geodrape::analysis {
struct Viewshed;
}  // namespace geodrape::analysis

namespace geodrape::scene {

using LayerId = uint32_t;

/// Each map takes 25 layers of the lookup texture array, and every driver allows at least 2048.
constexpr size_t maxMapLayers = 64;

/// The common part of the layers that open from a SOURCE: a path, a URL or a preset's name.
struct SourceLayer {
    LayerId id = 0;
    /// The source as the user gave it. It may hold an API key, so display the layer's name() instead.
    std::string source;
    bool visible = true;
    /// Why the layer has not opened, such as an unreachable server. Otherwise empty.
    std::string problem;
};

/// A raster map that is draped over all surfaces.
struct MapLayer : SourceLayer {
    /// Null while it is being opened.
    std::shared_ptr<tiles::MapTileSource> tileSource;
    float opacity = 1;

    std::string name() const;
    bool shown() const { return tileSource && visible && opacity > 0; }
};

/// A source of elevation.
struct TerrainLayer : SourceLayer {
    /// Null while it is being opened.
    std::shared_ptr<const terrain::HeightSource> heights;
    /// Whether its heights are added to those of the other layers, in place of competing with them.
    bool adds = false;

    std::string name() const;
};

/// Vector tiles or a vector file, with the style to draw them in.
struct VectorLayer : SourceLayer {
    /// Both are null while it is being opened.
    std::shared_ptr<const vectors::VectorSource> data;
    std::shared_ptr<const vectors::VectorStyle> style;
    /// Whether the style's night colours are used.
    bool byNight = false;
    vectors::VectorParts parts;
    float opacity = 1;

    std::string name() const;
    bool shown() const { return data && visible && opacity > 0; }
};

/// The feature that the user has clicked on.
struct ChosenFeature {
    LayerId layer = 0;
    /// The name of the source layer that the feature is in.
    std::string table;
    std::vector<std::pair<std::string, std::string>> attributes;
    /// A source that holds only this feature, for highlighting and measuring it.
    std::shared_ptr<const vectors::VectorSource> shape;
};

/// The 2D, 2.5D and 3D views, in that order.
enum class ViewMode { Flat, Tilted, Free };

/// A mesh or a point cloud. Throughout the scene, "file" means one of these.
struct FileLayer {
    LayerId id = 0;
    models::Model model;
    FileStyle style;
    bool visible = true;
    /// True while the model is only a preview of a file that is still being read.
    bool isPreview = false;
};

/// An entry in the scene's list of measurements. MeasurementRunner computes its result.
struct MeasurementItem {
    analysis::Measurement measurement;
    bool visible = true;
    /// May be empty. It is kept outside the measurement, so that renaming does not trigger a recomputation.
    std::string name;

    bool operator==(const MeasurementItem&) const = default;
};

struct Bookmark {
    std::string name;
    /// The camera's height is without vertical exaggeration.
    geo::Camera camera;

    bool operator==(const Bookmark&) const = default;
};

/// The display settings that are saved with a project.
struct Appearance {
    bool globe = true;
    /// Draws unlit colours, with no sky, haze or overlay.
    bool flat = false;
    /// A solid colour in place of the sky.
    std::optional<Rgb> background;
    Relief relief;

    bool operator==(const Appearance&) const = default;
};

/// The document: all that the user has opened and chosen. The window that shows it is a Viewport.
struct Scene {
    geo::Camera camera;
    ViewMode viewMode = ViewMode::Free;
    /// The vertical field of view of the 2.5D and 3D views.
    double usualFovDeg = 45;
    Appearance appearance;
    Settings settings;
    /// Layers are listed from the bottom of the stack up.
    std::vector<MapLayer> maps;
    std::vector<TerrainLayer> terrains;
    std::vector<VectorLayer> vectors;
    std::vector<FileLayer> files;
    /// The CRS and datum that all layers are aligned to. Null while no layer has a CRS. SiteAligner replaces it
    /// whenever it changes.
    std::shared_ptr<const geo::Site> site;
    std::vector<MeasurementItem> measurements;
    /// The coordinate system in which places are shown and typed, as `--in` takes it. If empty, siteGrid() is used.
    std::string gridCrs;
    std::vector<Bookmark> bookmarks;
    /// The user's terrain edits, or null.
    std::shared_ptr<const terrain::DeltaGrid> edits;
    std::optional<ChosenFeature> chosen;
    /// The viewshed to draw on the surfaces, or null.
    std::shared_ptr<const analysis::Viewshed> viewshed;

    /// Each of these returns null if there is no such layer.
    MapLayer* findMap(LayerId id);
    TerrainLayer* findTerrain(LayerId id);
    VectorLayer* findVectors(LayerId id);
    SourceLayer* findSource(LayerId id);
    FileLayer* findFile(LayerId id);
    void removeSource(LayerId id);
    /// The terrain that the visible elevation layers and the edits make.
    terrain::Terrain terrain() const;
    /// The attributions of the visible layers, each once, the topmost first.
    std::vector<std::string> credits() const;

    /// The file's bounds without outliers. Their heights include the vertical exaggeration, as the camera's does.
    geo::OrientedBox drawnBounds(const FileLayer& file) const;
    /// The lowest visible file near the eye (within five times its own diagonal), or null.
    const FileLayer* fileNearEye() const;
};

}  // namespace geodrape::scene
