#pragma once

#include "scene/scene.hpp"

namespace geodrape::scene {

/// A project's entry for a mesh or cloud. Empty optionals take the file's defaults.
struct ProjectFile {
    std::string name;
    /// As ModelRequest::files. Empty for a generated model of the demo.
    std::vector<std::string> paths;
    /// For a generated model of the demo: whether it is the mesh or the cloud.
    std::optional<models::ModelKind> demo;
    models::PlacingOptions placing;
    std::string columns;
    bool visible = true;
    std::optional<Colouring> colouring;
    std::optional<std::bitset<256>> hiddenClasses;
    std::optional<bool> showWithheld;
    /// Whether the layer has finished opening. It is not stored.
    bool isOpen = false;

    bool operator==(const ProjectFile&) const = default;
};

/// A project's entry for a map, terrain or vector layer. Empty optionals take the source's defaults.
struct ProjectLayer {
    /// The two parts of a SOURCE argument: the path or URL before its `#`, and the settings after it.
    std::string location;
    std::string settings;
    bool visible = true;
    std::optional<float> opacity;
    /// For terrain only; see TerrainLayer::adds.
    std::optional<bool> adds;
    // For vectors only.
    std::string fallbackCrs;
    std::optional<bool> byNight;
    std::optional<vectors::VectorParts> parts;
    std::shared_ptr<const vectors::VectorStyle> style;
    /// See ProjectFile::isOpen.
    bool isOpen = false;

    static ProjectLayer of(std::string_view source);
    std::string source() const { return settings.empty() ? location : location + "#" + settings; }
    bool operator==(const ProjectLayer&) const = default;
};

/// The most corners, over all rings, of an outline that comes from a vector file.
constexpr size_t mostOutlineCorners = 100'000;

/// The source name of the demo's map, which is generated.
constexpr std::string_view demoMapSource = "demo";

/// The camera and the view mode that a project opens with.
struct ProjectView {
    /// The camera's height is without vertical exaggeration. Without a camera, the view frames the meshes and clouds.
    std::optional<geo::Camera> camera;
    ViewMode mode = ViewMode::Free;
    /// The vertical field of view of the 2.5D and 3D views.
    double usualFovDeg = 45;

    bool operator==(const ProjectView&) const = default;
};

/// One of the coordinate systems that define the site (the datum that all layers are aligned to), with the area for
/// which its datum shift is chosen. See Site.
struct ProjectSite {
    std::string crs;
    glm::dvec3 near{0};
    double radiusM = 0;

    bool operator==(const ProjectSite&) const = default;
};

/// The part of a scene that is saved, as a plain value. Its paths and URLs are resolved, and ready to open.
struct Project {
    ProjectView view;
    Appearance appearance;
    std::vector<ProjectFile> files;
    /// Layers are listed from the bottom of the stack up.
    std::vector<ProjectLayer> maps;
    std::vector<ProjectLayer> terrains;
    std::vector<ProjectLayer> vectors;
    std::vector<Bookmark> bookmarks;
    std::vector<MeasurementItem> measurements;
    /// The CRS in which coordinates are shown and typed; see Scene::gridCrs.
    std::string gridCrs;
    /// The coordinate systems that define the site's datum, in order of precedence. They apply even if their layers are
    /// missing or left out. Empty if all layers share one system.
    std::vector<ProjectSite> site;
    std::shared_ptr<const terrain::DeltaGrid> edits;
    /// Whether the project file holds the API keys of its URLs, in place of placeholders.
    bool keepsKeys = false;
    /// In an autosave: the path of the project that the work belongs to, if there is one.
    std::string autosaveOf;

    bool operator==(const Project&) const = default;
};

}  // namespace geodrape::scene
