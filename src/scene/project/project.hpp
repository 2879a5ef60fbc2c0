#pragma once

#include "scene/scene.hpp"

namespace geodrape {

/// A mesh or cloud. What is left empty is as the file itself would have it.
struct ProjectFile {
    std::string name;
    /// As in ModelRequest. A part of the demo has none.
    std::vector<std::string> paths;
    std::optional<ModelKind> demo;
    PlacingOptions placing;
    std::string columns;
    bool visible = true;
    std::optional<Colouring> colouring;
    std::optional<std::bitset<256>> hiddenClasses;
    std::optional<bool> showWithheld;
    /// Whether this tells of a layer that has opened. It is not stored.
    bool isOpen = false;

    bool operator==(const ProjectFile&) const = default;
};

/// A map, terrain or vector layer. What is left empty is as its source would have it.
struct ProjectLayer {
    /// A SOURCE, before and after its `#`.
    std::string location;
    std::string settings;
    bool visible = true;
    std::optional<float> opacity;
    /// Of terrain.
    std::optional<bool> adds;
    // Of vectors.
    std::string fallbackCrs;
    std::optional<bool> byNight;
    std::optional<VectorParts> parts;
    std::shared_ptr<const VectorStyle> style;
    /// As in ProjectFile.
    bool isOpen = false;

    static ProjectLayer of(std::string_view source);
    std::string source() const { return settings.empty() ? location : location + "#" + settings; }
    bool operator==(const ProjectLayer&) const = default;
};

/// In all rings of an outline that comes from a vector file.
constexpr size_t mostOutlineCorners = 100'000;

/// The map of the demo, which is painted and not read.
constexpr std::string_view demoMapSource = "demo";

struct ProjectView {
    /// At its true height. Empty to frame the files.
    std::optional<Camera> camera;
    ViewMode mode = ViewMode::Free;
    double usualFovDeg = 45;

    bool operator==(const ProjectView&) const = default;
};

/// A layer's part in setting the site: its system, and the place for which its datum shift is chosen. See Site.
struct ProjectSite {
    std::string crs;
    glm::dvec3 near{0};
    double radiusM = 0;

    bool operator==(const ProjectSite&) const = default;
};

/// All of a scene that is worth keeping, as a plain value. Its paths and URLs can be opened as they are.
struct Project {
    ProjectView view;
    Appearance appearance;
    std::vector<ProjectFile> files;
    /// The lowest first.
    std::vector<ProjectLayer> maps;
    std::vector<ProjectLayer> terrains;
    std::vector<ProjectLayer> vectors;
    std::vector<Bookmark> bookmarks;
    std::vector<Survey> surveys;
    std::string gridCrs;
    /// In order of precedence. It holds even if those layers are missing or left out. Empty for layers in one system.
    std::vector<ProjectSite> site;
    std::shared_ptr<const DeltaGrid> edits;
    /// Whether its file holds the keys in its URLs.
    bool keepsKeys = false;
    /// Of an autosave: the project that the work belongs to, if there is one.
    std::string autosaveOf;

    bool operator==(const Project&) const = default;
};

}  // namespace geodrape
