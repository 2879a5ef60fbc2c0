#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "scene/loading/file_presenter.hpp"
#include "scene/loading/load_context.hpp"
#include "scene/loading/site_aligner.hpp"
#include "scene/loading/source_loads.hpp"
#include "scene/loading/source_opener.hpp"
#include "scene/project/project.hpp"

namespace geodrape::scene {

/// A file or a layer of a project that could not be opened.
struct MissingInput {
    LayerId id = 0;
    std::string name;
    std::string problem;
};

/// Turns a Project into the scene and back, and keeps its inputs that are missing or still opening.
class ProjectOpener {
public:
    ProjectOpener(const LoadContext& context, FilePresenter& presenter, SourceLoads& sourceLoads, SourceOpener& sources,
                  SiteAligner& site)
        : scene_(context.scene),
          viewport_(context.viewport),
          services_(context.services),
          queue_(context.queue),
          ids_(context.ids),
          presenter_(presenter),
          sourceLoads_(sourceLoads),
          sources_(sources),
          site_(site) {}

    /// Replaces the whole scene, and starts opening the project's files and layers. With `keepsMissing`, an input that
    /// cannot be opened is not an error, and stays in the project.
    void restore(const Project& project, bool keepsMissing);
    /// The scene as a project, including inputs that are missing or still opening.
    Project snapshot() const;

    std::vector<MissingInput> missing() const;
    /// Reopens a missing input from the place that the user has chosen (see Relocation), along with others that moved
    /// with it.
    void locate(LayerId missing, const std::string& chosen);
    /// Removes a missing input from the project.
    void forget(LayerId missing);

private:
    /// The main thread's state of one load of the project's files.
    struct FileLoad {
        FileBatch batch;
        /// The meshes and clouds that the load has yet to open, in order.
        std::deque<LayerId> remaining;
    };

    void restoreMap(const ProjectLayer& layer);
    void restoreTerrain(const ProjectLayer& layer);
    void restoreVectors(const ProjectLayer& layer);
    /// Records that a layer which was just added comes from the project.
    void markRestored(SourceLayer& added, const ProjectLayer& stored);
    void reopenSource(LayerId id, const std::string& location);
    void openAwaited(const std::vector<LayerId>& ids, bool frame);
    void showAwaited(FileLoad& load, LayerId id, const models::Model& model, bool isPreview, bool frame);
    void markNextFileMissing(FileLoad& load, const std::string& problem);

    Scene& scene_;
    Viewport& viewport_;
    Services& services_;
    LoadQueue& queue_;
    LayerIds& ids_;
    FilePresenter& presenter_;
    SourceLoads& sourceLoads_;
    SourceOpener& sources_;
    SiteAligner& site_;
    /// The project's files that are not open yet, or are missing.
    std::map<LayerId, ProjectFile> awaited_;
    /// Why each missing layer failed to open.
    std::map<LayerId, std::string> missing_;
    bool keepsMissing_ = false;
};

}  // namespace geodrape::scene
