#pragma once

#include <functional>
#include <string>
#include <vector>

#include "scene/loading/file_presenter.hpp"
#include "scene/loading/load_context.hpp"

namespace geodrape::scene {

/// Opens meshes and clouds in the background. A load that fails or is cancelled leaves the scene as it was.
class FileOpener {
public:
    using ModelMaker = std::function<models::Model(const models::OpenContext&)>;

    FileOpener(const LoadContext& context, FilePresenter& presenter)
        : scene_(context.scene), services_(context.services), queue_(context.queue), presenter_(presenter) {}

    void openModels(const std::vector<models::ModelRequest>& requests, const LoadOptions& options);
    /// Opens models that need no file, such as the demo's.
    void makeModels(std::string name, std::vector<ModelMaker> makers, const LoadOptions& options);
    /// Opens the files that `findPaths` returns. That function runs on the load's thread, so it may be slow.
    void openFound(std::string name, std::function<std::vector<std::string>(LoadTask&)> findPaths);
    /// Georeferences an open file again, with other options.
    void place(LayerId file, const models::PlacingOptions& placing);
    /// Returns the function that georeferences this layer again when the layers' common datum changes.
    Realigner realignerOf(const FileLayer& file);

private:
    /// Starts a load of the models that `findMakers` names on the load's thread.
    void startBatch(std::string name, std::function<std::vector<ModelMaker>(LoadTask&)> findMakers,
                    const LoadOptions& options);

    Scene& scene_;
    Services& services_;
    LoadQueue& queue_;
    FilePresenter& presenter_;
};

/// What a model needs in order to open as a part of this load.
models::OpenContext openContextFor(const LoadTask& task, Services& services);

}  // namespace geodrape::scene
