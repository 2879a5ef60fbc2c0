#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "scene/loading/file_opener.hpp"
#include "scene/loading/load_context.hpp"
#include "scene/loading/source_opener.hpp"
#include "scene/project/project.hpp"

namespace geodrape::geo {
struct LayerCrs;
}  // namespace geodrape::geo

namespace geodrape::scene {

/// An open layer of any kind that has a coordinate system of its own.
struct SiteLayer {
    LayerId id = 0;
    std::string name;
    std::vector<std::shared_ptr<const geo::LayerCrs>> crs;

    bool operator==(const SiteLayer&) const = default;
};

/// Keeps all layers on one datum, that of the "site" (Scene::site). The result does not depend on which layer finished
/// opening first.
class SiteAligner {
public:
    SiteAligner(const LoadContext& context, FileOpener& files, SourceOpener& sources)
        : scene_(context.scene),
          notices_(context.notices),
          queue_(context.queue),
          ids_(context.ids),
          order_(context.order),
          files_(files),
          sources_(sources) {}

    /// Fixes the order of inputs that are about to be opened. The first one with a CRS will set the site's datum.
    void reserveOrder(const std::vector<std::string>& paths) { order_.reserve(paths); }
    /// The layers that have a CRS, in the order in which the user named them.
    std::vector<SiteLayer> layers() const;
    /// If the layers have changed, starts a load that finds the site's datum and georeferences again the layers that
    /// the datum moves.
    void update();

    /// The coordinate systems that define the site; see Project::site.
    const std::vector<ProjectSite>& setters() const { return setters_; }
    /// Restores a project's site and the order of its layers, once its sources are in the scene. `files` are still to
    /// be opened.
    void restore(const std::vector<ProjectSite>& stored, const std::map<LayerId, ProjectFile>& files);

private:
    /// Gives each layer that has opened the rank (the position in the OpeningOrder) that its CRS has in the project's
    /// stored site.
    void matchStoredSite();
    void warnOfMove(const SiteLayer& layer, double moveM);

    Scene& scene_;
    Notices& notices_;
    LoadQueue& queue_;
    const LayerIds& ids_;
    OpeningOrder& order_;
    FileOpener& files_;
    SourceOpener& sources_;
    std::vector<ProjectSite> setters_;
    /// The entries of the project's stored site whose layers have not opened, by rank.
    std::map<int, ProjectSite> absentSetters_;
    /// The layers for which the site was last computed, and the load that computed or is computing it.
    std::vector<SiteLayer> fitted_;
    LoadId fitting_ = 0;
    bool isStale_ = false;
    /// Layers up to this id have reached their final position, so measurements may have been drawn on them.
    LayerId settledId_ = 0;
};

}  // namespace geodrape::scene
