#pragma once

#include "formats/mesh_data.hpp"
#include "models/cloud/cloud_index.hpp"
#include "models/model.hpp"
#include "models/place/base_transform.hpp"

namespace geodrape::models {

/// Opens a cloud of any format. Throws InputError, also for a mesh.
std::unique_ptr<formats::CloudReader> openCloudReader(std::shared_ptr<const ByteSource> source,
                                                      const std::string& columns);

/// The opened files of a request: the first step of both openModel() and reportModel().
class ModelFiles {
public:
    /// Reads all of a mesh, and the first header of a cloud. Throws InputError or Cancelled.
    ModelFiles(const ModelRequest& request, const OpenContext& context);

    /// The request, completed by the georeferencing options that were saved in a sidecar, if they apply.
    const ModelRequest& request() const { return request_; }
    const PlaceEvidence& evidence() const { return *evidence_; }
    /// Null for a cloud. The caller may move from the mesh.
    formats::MeshData* mesh() { return mesh_ ? &*mesh_ : nullptr; }
    const CloudInput& cloud() const { return cloud_; }
    bool isRemote() const;
    /// Null unless the cloud is one COPC file.
    std::shared_ptr<const ByteSource> singleCopcFile() const;

    /// Georeferences the measured or indexed data and returns the model. `tree` and `site` may be null.
    /// Throws InputError.
    Model place(ModelFacts facts, std::shared_ptr<const ChunkTree> tree,
                const std::shared_ptr<const geo::Site>& site = nullptr) const;

private:
    ModelRequest request_;
    std::shared_ptr<const PlaceEvidence> evidence_;
    std::optional<formats::MeshData> mesh_;
    CloudInput cloud_;
    /// Warnings about the saved placement.
    std::vector<std::string> warnings_;
};

/// The model's placement under its request's options, transformed through the datum that all layers share. `site` may
/// be null. Throws InputError, which names the model.
Placement placementOf(const Model& model, const std::shared_ptr<const geo::Site>& site);

}  // namespace geodrape::models
