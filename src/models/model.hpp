#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "models/model_facts.hpp"
#include "models/place/placement.hpp"

namespace geodrape {

/// One mesh, the mesh tiles of one folder, or the files of one cloud.
struct ModelRequest {
    /// For the panel and for messages.
    std::string name;
    /// Paths, or one URL.
    std::vector<std::string> files;
    PlacingOptions placing;
    /// `--columns`: the order of a table's columns, where its header does not say.
    std::string columns;
    /// Sentences about the files of a folder that were left out. They join the model's warnings.
    std::vector<std::string> leftOut;
};

/// What the files and their side files say of their place.
struct PlaceEvidence;

/// An open cloud or mesh. Cheap to copy.
struct Model {
    ModelRequest request;
    ModelFacts facts;
    /// May be null, for made-up data.
    std::shared_ptr<const PlaceEvidence> evidence;
    Placement placement;
    std::shared_ptr<const ChunkTree> tree;
};

struct OpenContext {
    std::string cacheDir;
    Progress& progress;
    std::function<std::shared_ptr<const ByteSource>(const std::string& url)> openUrl;
    /// Optional. Called from a worker now and then, with a thinned picture of what has been read so far.
    std::function<void(Model)> onPreview;
};

/// Expands folders, and joins the clouds that share a coordinate system into one request. Reads headers only.
/// Throws InputError.
std::vector<ModelRequest> planModels(const std::vector<std::string>& paths, const PlacingOptions& placing,
                                     const std::string& columns);

/// Reads, indexes and places. Blocks; throws InputError or Cancelled.
/// A placement saved beside the file applies, and shows in the result's request, unless the request gives a place.
Model openModel(const ModelRequest& request, const OpenContext& context);

/// The same model under other options. Where only `hand` differs, it is instant and keeps the same projection.
/// Throws InputError.
Model withPlacing(const Model& model, const PlacingOptions& placing);

/// Whether withPlacing() has turned a file's units into degrees, or back. It then stands in the right place, but its
/// levels of detail are poor until its request is opened again.
bool needsReopening(const Model& model);

/// Writes the request's placing options beside the first file, and returns the path. Throws InputError.
std::string savePlacement(const Model& model);

}  // namespace geodrape
