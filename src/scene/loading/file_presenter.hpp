#pragma once

#include <optional>
#include <vector>

#include "scene/loading/load_context.hpp"

namespace geodrape::scene {

/// How meshes and clouds are presented as they open.
struct LoadOptions {
    /// If empty, each file gets its default colouring.
    std::optional<Colouring> colouring;
    /// Whether the camera goes to what was opened.
    bool frame = true;
    /// Whether a cloud shows while it is still being read.
    bool preview = true;
};

/// What one load of files has done to the scene so far.
struct FileBatch {
    std::vector<LayerId> layers;
    /// The camera and the globe's visibility before the current preview, to restore if the load fails.
    geo::Camera cameraBefore;
    bool globeBefore = true;
    /// Where this load last put the camera. If the user has moved it since, the load leaves it alone.
    std::optional<geo::Camera> framed;
};

/// Puts meshes and clouds into the scene as they arrive, and adjusts the camera and the globe's visibility to them.
/// Main thread only.
class FilePresenter {
public:
    explicit FilePresenter(const LoadContext& context)
        : scene_(context.scene),
          viewport_(context.viewport),
          notices_(context.notices),
          ids_(context.ids),
          order_(context.order) {}

    /// Puts the model in place of the batch's preview, or else adds a layer for it.
    void show(FileBatch& batch, const models::Model& model, bool isPreview, const LoadOptions& options);
    /// Adds a project's layer, which has its id and style already, as the batch's preview. show() then completes it.
    void insertPreview(FileBatch& batch, FileLayer layer);
    /// Removes the batch's preview, if it has one, and puts the camera and the globe back.
    void dropPreview(const FileBatch& batch);
    /// Replaces the model of an open file, and moves the camera if the file would be out of sight.
    void showPlaced(LayerId file, const models::Model& model);
    /// Call it when the scene is replaced.
    void reset() { hidGlobe_ = false; }

private:
    FileLayer* previewOf(const FileBatch& batch);
    void updateGlobeVisibility();

    Scene& scene_;
    const Viewport& viewport_;
    Notices& notices_;
    LayerIds& ids_;
    OpeningOrder& order_;
    /// Whether the globe is off only because no file has a georeference.
    bool hidGlobe_ = false;
};

}  // namespace geodrape::scene
