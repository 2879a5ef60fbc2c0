#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "models/model_facts.hpp"
#include "models/place/placement.hpp"

namespace geodrape::models {

/// What to open as one model: one mesh, the mesh tiles of one folder, or the files of one point cloud.
struct ModelRequest {
    /// The name shown in the layers panel and in messages.
    std::string name;
    /// Paths, or one URL.
    std::vector<std::string> files;
    /// The user's georeferencing options.
    PlacingOptions placing;
    /// `--columns`: the order of a table's columns, where its header does not say.
    std::string columns;
    /// Warnings about files of the folder that were skipped. They are added to the model's warnings.
    std::vector<std::string> leftOut;
};

struct PlaceEvidence;

/// An open point cloud or mesh. Cheap to copy.
struct Model {
    ModelRequest request;
    ModelFacts facts;
    /// The georeferencing found in the files and their sidecars. Null for generated data.
    std::shared_ptr<const PlaceEvidence> evidence;
    Placement placement;
    std::shared_ptr<const ChunkTree> tree;
};

/// The services that opening a model needs.
struct OpenContext {
    std::filesystem::path cacheDir;
    Progress& progress;
    std::function<std::shared_ptr<const ByteSource>(const std::string& url)> openUrl;
    /// Optional. Called from a worker now and then, with a subsample of what has been read so far.
    std::function<void(Model)> onPreview;
};

/// Expands folders, and joins the clouds that share a coordinate system into one request. Reads headers only.
/// Throws InputError.
std::vector<ModelRequest> planModels(const std::vector<std::string>& paths, const PlacingOptions& placing,
                                     const std::string& columns);

/// Reads, indexes and georeferences a model. Blocks; throws InputError or Cancelled.
/// Unless the request gives a location, a placement saved in a sidecar applies, and shows in the result's request.
Model openModel(const ModelRequest& request, const OpenContext& context);

/// The same model with other placing options. If only `hand` (the manual move) differs, this is instant and keeps the
/// projection. Throws InputError.
Model withPlacing(const Model& model, const PlacingOptions& placing);

/// Whether withPlacing() has changed the file's units to or from degrees. The model is then in the right place, but its
/// LODs are poor until it is opened again.
bool needsReopening(const Model& model);

/// Writes the request's placing options to a sidecar of the first file, and returns its path. Throws InputError.
std::filesystem::path savePlacement(const Model& model);

}  // namespace geodrape::models
