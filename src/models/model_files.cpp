#include "models/model_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "formats/las/las_reader.hpp"
#include "formats/mesh/mesh_file.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/table/table_reader.hpp"
#include "models/file_kind.hpp"
#include "models/place/saved_placement.hpp"
#include "net/url.hpp"

namespace geodrape {
namespace {

/// Where only some tiles have an attribute, the others get `neutral`.
template <class Value>
void appendAttribute(std::vector<Value>& all, size_t allCount, const std::vector<Value>& tile, size_t tileCount,
                     Value neutral) {
    if (all.empty() && tile.empty()) return;
    all.resize(allCount, neutral);
    all.insert(all.end(), tile.begin(), tile.end());
    all.resize(allCount + tileCount, neutral);
}

/// Tiles keep their places where each has a CESIUM_RTC centre of its own.
glm::dvec3 shiftBetween(const MeshData& all, const MeshData& tile) {
    const PlaceEvidence evidence{.yUp = all.yUp, .rtcCentre = all.rtcCentre};
    const Georeference axes{.up = evidence.upAxis()};
    return axes.toFile(tile.rtcCentre.value_or(glm::dvec3(0)) - all.rtcCentre.value_or(glm::dvec3(0)));
}

void appendTile(MeshData& all, const MeshData& tile, const std::string& path) {
    if (std::max(all.positions.size() + tile.positions.size(), all.indices.size() + tile.indices.size()) > UINT32_MAX) {
        throw InputError(path, "together the tiles have more than 1.4 billion triangles");
    }
    const auto firstVertex = static_cast<uint32_t>(all.positions.size());
    const auto firstIndex = static_cast<uint32_t>(all.indices.size());
    appendAttribute(all.colours, firstVertex, tile.colours, tile.positions.size(), Rgba{255, 255, 255, 255});
    appendAttribute(all.uvs, firstVertex, tile.uvs, tile.positions.size(), glm::vec2(0));
    const glm::dvec3 shift = shiftBetween(all, tile);
    for (const glm::dvec3& position : tile.positions) all.positions.push_back(position + shift);
    for (const uint32_t index : tile.indices) all.indices.push_back(firstVertex + index);
    for (const MeshPart& part : tile.parts)
        all.parts.push_back({firstIndex + part.firstIndex, part.indexCount, part.material});
    all.warnings.insert(all.warnings.end(), tile.warnings.begin(), tile.warnings.end());
}

MeshData readMeshes(const std::vector<std::string>& files, Progress& progress) {
    if (files.size() == 1) return readMesh(files.front(), progress);
    std::optional<MeshData> all;
    for (size_t done = 0; const std::string& file : files) {
        progress.report("Reading tiles",
                        meshReadingShare * static_cast<double>(done++) / static_cast<double>(files.size()));
        Progress ofTile;
        MeshData tile = readMesh(file, ofTile);
        for (std::string& warning : tile.warnings)
            warning = fmt::format("{}: {}", std::filesystem::path(file).filename().string(), warning);
        if (all) {
            appendTile(*all, tile, file);
        } else {
            all = std::move(tile);
        }
    }
    all->format = fmt::format("{} files of {}", files.size(), all->format);
    return *std::move(all);
}

/// The top of a tree is an even sample of all under it.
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

std::unique_ptr<CloudReader> openCloudReader(std::shared_ptr<const ByteSource> source, const std::string& columns) {
    switch (identifyFile(*source)) {
        case FileKind::Las: return openLas(std::move(source));
        case FileKind::PlyCloud: return openPlyCloud(std::move(source));
        case FileKind::ObjCloud: return openObjCloud(std::move(source));
        case FileKind::Table: return openTable(std::move(source), columns);
        case FileKind::Mesh: break;
    }
    throw InputError(source->name(), "it is a mesh, not a cloud");
}

ModelFiles::ModelFiles(const ModelRequest& request, const OpenContext& context) : request_(request) {
    if (request.files.empty()) throw InputError(request.name, "there is no file to open");
    // A mistyped option should not wait for the whole file to be read.
    if (!request.placing.crs.empty()) parseCrsOption(request.placing.crs);
    request_.placing = withSavedPlacement(request, warnings_);

    const std::string& first = request.files.front();
    if (isUrl(first) && !context.openUrl) throw InputError(first, "URLs cannot be opened here");
    // A URL costs a request to open, so the first file stays open.
    const std::shared_ptr<const ByteSource> source = isUrl(first) ? context.openUrl(first) : openFile(first);
    cloud_.files = request.files;
    cloud_.readerOptions = request.columns;
    cloud_.openSource = [first, source](const std::string& file) { return file == first ? source : openFile(file); };
    cloud_.openReader = [columns = request.columns](std::shared_ptr<const ByteSource> each) {
        return openCloudReader(std::move(each), columns);
    };

    if (identifyFile(*source) != FileKind::Mesh) {
        evidence_ = std::make_shared<const PlaceEvidence>(
            PlaceEvidence::gather(first, cloud_.openReader(source)->header().crs));
        return;
    }
    if (isUrl(first)) throw InputError(first, "a mesh cannot be opened from a URL; download it first");
    mesh_ = readMeshes(request.files, context.progress);
    PlaceEvidence evidence = PlaceEvidence::gather(first, {});
    evidence.yUp = mesh_->yUp;
    evidence.rtcCentre = mesh_->rtcCentre;
    evidence_ = std::make_shared<const PlaceEvidence>(std::move(evidence));
}

Model ModelFiles::place(ModelFacts facts, std::shared_ptr<const ChunkTree> tree) const {
    for (const std::vector<std::string>* more : {&request_.leftOut, &warnings_})
        facts.warnings.insert(facts.warnings.end(), more->begin(), more->end());
    Model model{.request = request_, .facts = std::move(facts), .evidence = evidence_, .tree = std::move(tree)};
    model.placement = placementOf(model);
    return model;
}

Placement placementOf(const Model& model) {
    const PointSampler sampler = [&] { return model.tree ? sampleOf(*model.tree) : std::vector<glm::dvec3>(); };
    try {
        return placeModel(model.facts, model.evidence ? *model.evidence : PlaceEvidence{}, model.request.placing,
                          sampler);
    } catch (const InputError& error) {
        throw InputError(model.request.name, error.what());
    }
}

}  // namespace geodrape
