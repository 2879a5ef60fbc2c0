#include "models/model_files.hpp"

#include "formats/registry/format_detection.hpp"
#include "models/cloud/copc_tree.hpp"
#include "models/mesh/mesh_tiles.hpp"
#include "models/place/saved_placement.hpp"
#include "net/url.hpp"

namespace geodrape::models {
namespace {

/// Samples the roots, which are a uniform subsample of the whole tree.
std::vector<glm::dvec3> sampleOf(const ChunkTree& tree) {
    constexpr size_t wanted = 4000;
    std::vector<glm::dvec3> sample;
    const std::vector<TreeNode> roots = tree.roots();
    for (const TreeNode& root : roots) {
        const std::vector<glm::dvec3> positions = tree.load(root).chunk.positions;
        const size_t step = 1 + positions.size() * roots.size() / wanted;
        for (size_t index = 0; index < positions.size(); index += step) sample.push_back(positions[index]);
    }
    return sample;
}

}  // namespace

std::unique_ptr<formats::CloudReader> openCloudReader(std::shared_ptr<const ByteSource> source,
                                                      const std::string& columns) {
    const formats::ModelFormat detected = formats::detectModelFormat(*source);
    if (detected.isMesh) throw InputError(source->name(), "it is a mesh, not a cloud");
    return detected.format->openCloud(std::move(source), columns);
}

ModelFiles::ModelFiles(const ModelRequest& request, const OpenContext& context) : request_(request) {
    if (request.files.empty()) throw InputError(request.name, "there is no file to open");
    // A mistyped option should not wait for the whole file to be read.
    if (!request.placing.crs.empty()) parseCrsOption(request.placing.crs);
    request_.placing = withSavedPlacement(request, warnings_);

    const std::string& first = request.files.front();
    if (net::isUrl(first) && !context.openUrl) throw InputError(first, "URLs cannot be opened here");
    // A URL costs a request to open, so the first file stays open.
    const std::shared_ptr<const ByteSource> source = net::isUrl(first) ? context.openUrl(first) : openFile(first);
    cloud_.files = request.files;
    cloud_.readerOptions = request.columns;
    cloud_.openSource = [first, source](const std::string& file) { return file == first ? source : openFile(file); };
    cloud_.openReader = [columns = request.columns](std::shared_ptr<const ByteSource> each) {
        return openCloudReader(std::move(each), columns);
    };

    if (!formats::detectModelFormat(*source).isMesh) {
        evidence_ = std::make_shared<const PlaceEvidence>(
            PlaceEvidence::gather(first, cloud_.openReader(source)->header().crs));
        return;
    }
    if (net::isUrl(first)) throw InputError(first, "a mesh cannot be opened from a URL; download it first");
    mesh_ = readMeshTiles(request.files, context.progress);
    PlaceEvidence evidence = PlaceEvidence::gather(first, {});
    evidence.yUp = mesh_->yUp;
    evidence.rtcCentre = mesh_->rtcCentre;
    evidence_ = std::make_shared<const PlaceEvidence>(std::move(evidence));
}

bool ModelFiles::isRemote() const {
    return net::isUrl(request_.files.front());
}

std::shared_ptr<const ByteSource> ModelFiles::singleCopcFile() const {
    if (cloud_.files.size() > 1) return nullptr;
    const std::shared_ptr<const ByteSource> source = cloud_.openSource(cloud_.files.front());
    return isCopc(*source) ? source : nullptr;
}

Model ModelFiles::place(ModelFacts facts, std::shared_ptr<const ChunkTree> tree,
                        const std::shared_ptr<const geo::Site>& site) const {
    for (const std::vector<std::string>* more : {&request_.leftOut, &warnings_})
        facts.warnings.insert(facts.warnings.end(), more->begin(), more->end());
    Model model{.request = request_, .facts = std::move(facts), .evidence = evidence_, .tree = std::move(tree)};
    model.placement = placementOf(model, site);
    return model;
}

Placement placementOf(const Model& model, const std::shared_ptr<const geo::Site>& site) {
    const PointSampler sampler = [&] { return model.tree ? sampleOf(*model.tree) : std::vector<glm::dvec3>(); };
    try {
        return placeModel(model.facts, model.evidence ? *model.evidence : PlaceEvidence{}, model.request.placing,
                          sampler, site);
    } catch (const InputError& error) {
        throw InputError(model.request.name, error.what());
    }
}

}  // namespace geodrape::models
