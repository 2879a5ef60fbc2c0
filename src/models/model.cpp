#include "models/model.hpp"

#include <algorithm>
#include <glm/vector_relational.hpp>

#include "formats/las/copc_file.hpp"
#include "models/cloud/copc_tree.hpp"
#include "models/mesh/mesh_tree.hpp"
#include "models/model_files.hpp"

namespace geodrape::models {
namespace {

bool mayBeInDegrees(const ModelFiles& files) {
    const PlacingOptions& placing = files.request().placing;
    if (placing.origin || placing.bounds) return false;
    if (!placing.crs.empty()) return parseCrsOption(placing.crs).kind == geo::CrsKind::Geographic;
    const std::optional<CrsClaim> claim = files.evidence().firstClaim();
    return claim && claim->crs.kind == geo::CrsKind::Geographic;
}

/// The index needs the scale before the cloud has been measured, so a typical point of the first block stands in.
glm::dvec3 cloudAxisScale(const ModelFiles& files) {
    if (!mayBeInDegrees(files)) return glm::dvec3(1);
    const CloudInput& cloud = files.cloud();
    const std::unique_ptr<formats::CloudReader> reader = cloud.openReader(cloud.openSource(cloud.files.front()));
    std::vector<formats::FilePoint> points;
    for (size_t block = 0; points.empty() && block < reader->blockCount(); ++block) reader->readBlock(block, points);
    if (points.empty()) return glm::dvec3(1);
    const auto median = points.begin() + std::ssize(points) / 2;
    std::ranges::nth_element(points, median, {}, [](const formats::FilePoint& point) { return point.position.y; });
    const geo::Box point{median->position, median->position};
    return files.place({.extent = point, .trimmedBounds = point}, nullptr).placement.axisScale;
}

/// A local COPC file with a damaged octree is read as plain LAZ. A remote one may be too large for that.
IndexedCloud openTree(const ModelFiles& files, const IndexOptions& options, Progress& progress) {
    const std::shared_ptr<const ByteSource> copc = files.singleCopcFile();
    if (!copc) return indexCloud(files.cloud(), options, progress);
    if (files.isRemote()) return openCopc(copc, options.axisScale);
    try {
        formats::CopcFile(copc).checkHierarchy();
        return openCopc(copc, options.axisScale);
    } catch (const InputError&) {
        IndexedCloud cloud = indexCloud(files.cloud(), options, progress);
        cloud.facts.warnings.emplace_back("The file's COPC octree cannot be used, so it is indexed as plain LAZ.");
        return cloud;
    }
}

Model openCloud(const ModelFiles& files, const OpenContext& context) {
    IndexOptions options{.axisScale = cloudAxisScale(files), .cacheDir = context.cacheDir};
    if (context.onPreview) {
        options.onPreview = [&](IndexedCloud preview) {
            try {
                context.onPreview(files.place(std::move(preview.facts), std::move(preview.tree)));
            } catch (const InputError&) {
                // A preview may fail to be placed where the whole cloud succeeds. If the whole fails, that is reported.
                return;
            }
        };
    }
    IndexedCloud cloud = openTree(files, options, context.progress);
    return files.place(std::move(cloud.facts), std::move(cloud.tree));
}

Model openMesh(ModelFiles& files, Progress& progress) {
    Model model = files.place(measureMesh(*files.mesh()), nullptr);
    model.tree = buildMeshTree(std::move(*files.mesh()), model.placement.axisScale, progress);
    // Only now are there points to tell how an Earth-centred mesh lies in its box.
    if (model.placement.baseTransform->reference.crs(geo::CrsKind::EarthCentred) != nullptr)
        model.placement = placementOf(model, nullptr);
    return model;
}

}  // namespace

Model openModel(const ModelRequest& request, const OpenContext& context) {
    ModelFiles files(request, context);
    return files.mesh() != nullptr ? openMesh(files, context.progress) : openCloud(files, context);
}

Model withPlacing(const Model& model, const PlacingOptions& placing) {
    Model changed = model;
    changed.request.placing.hand = placing.hand;
    const bool onlyHand = changed.request.placing == placing && model.placement.baseTransform;
    changed.request.placing = placing;
    const std::shared_ptr<const geo::Site> site =
        model.placement.baseTransform ? model.placement.baseTransform->site : nullptr;
    changed.placement = onlyHand ? withHand(model.placement, placing.hand) : placementOf(changed, site);
    return changed;
}

bool needsReopening(const Model& model) {
    if (!model.tree) return false;
    // Latitude changes the scale by less than this, and degrees by far more.
    const glm::dvec3 limit(1000);
    const glm::dvec3 ratio = model.placement.axisScale / model.tree->axisScale();
    return glm::any(glm::greaterThan(glm::max(ratio, 1.0 / ratio), limit));
}

}  // namespace geodrape::models
