#include "scene/streaming/file_streamer.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "scene/streaming/memory_plan.hpp"

namespace geodrape::scene {
namespace {

constexpr double meshErrorPx = 0.7;

/// An upper bound that includes every LOD, in main memory and on the GPU.
double wholeBytes(const models::ModelFacts& facts) {
    constexpr double bytesEach = 160;
    constexpr double leastBytes = 4e6;
    return static_cast<double>(facts.count) * bytesEach + leastBytes;
}

/// Roughly the share of the picture that the bounds cover. It is a power of two, so that a small camera move does not
/// shift the budgets.
double shareOfPicture(const geo::OrientedBox& bounds, const geo::View& view) {
    constexpr double least = 1.0 / 4096;
    if (!view.frustumIntersects(bounds)) return least;
    const double sizeM = glm::length(bounds.halfSize) + 1e-6;
    const double angle = sizeM / (bounds.distanceTo(view.eye()) + sizeM);
    return std::max(std::exp2(std::ceil(2 * std::log2(angle))), least);
}

glm::vec2 rampRange(const models::Model& model, ColourMode mode) {
    const glm::vec2 range = mode == ColourMode::Intensity
                                ? glm::vec2(model.facts.intensityRange[0], model.facts.intensityRange[1])
                                : glm::vec2(model.placement.lowestM, model.placement.highestM);
    // Ends that coincide would leave the ramp undefined.
    return range.y - range.x > 1e-3F ? range : range + glm::vec2(-1, 1);
}

}  // namespace

size_t FileStreamer::bytesIfWhole(const Scene& scene) {
    double bytes = 0;
    for (const FileLayer& file : scene.files) bytes += file.visible ? wholeBytes(file.model.facts) : 0;
    return static_cast<size_t>(std::min(bytes, 1e15));
}

StreamedFiles FileStreamer::update(const Scene& scene, const Viewport& viewport, const geo::View& selectingView,
                                   size_t maxBytes) {
    std::vector<const FileLayer*> shown;
    std::vector<BudgetClaim> weightClaims;
    std::vector<BudgetClaim> byteClaims;
    for (const FileLayer& file : scene.files) {
        if (!file.visible) continue;
        shown.push_back(&file);
        const double share = shareOfPicture(scene.drawnBounds(file), selectingView);
        // Coarse levels and split triangles come on top of the file's own count.
        weightClaims.push_back({2.0 * static_cast<double>(file.model.facts.count) + 1e4, share});
        byteClaims.push_back({wholeBytes(file.model.facts), share});
    }
    std::erase_if(streams_,
                  [&](const auto& pair) { return std::ranges::count(shown, pair.first, &FileLayer::id) == 0; });

    const DetailSettings& detail = scene.settings.detail;
    const auto weights = divideBudget(detail.pointBudgetMillions * 1e6, weightClaims);
    const auto bytes = divideBudget(static_cast<double>(maxBytes), byteClaims);
    const glm::dvec3 eye = geo::toEcef(scene.camera.eye);
    stats_ = {};
    StreamedFiles result;
    for (size_t i = 0; i < shown.size(); ++i) {
        const FileLayer& file = *shown[i];
        const models::ModelKind kind = file.model.facts.kind;
        const double errorPx =
            (kind == models::ModelKind::Cloud ? detail.pointGapPx : meshErrorPx) * viewport.displayScale;
        const Stream& stream = advance(file, selectingView,
                                       {errorPx, static_cast<uint64_t>(weights[i]), static_cast<size_t>(bytes[i]),
                                        scene.appearance.globe, scene.appearance.relief.exaggeration});
        if (stream.drawn.empty()) continue;

        FrameFile& drawn = result.files.emplace_back(FrameFile{kind, {}, stream.toEarth, file.style});
        ColourMode& mode = drawn.style.colouring.mode;
        mode = effectiveColourMode(file.model.facts, mode);
        drawn.rampRange = rampRange(file.model, mode);
        drawn.sizeM = 2 * glm::length(file.model.placement.trimmedBounds.halfSize);
        for (const models::DrawnChunk& chunk : stream.drawn) {
            drawn.chunks.push_back(chunk.chunk);
            result.nearestM = std::min(result.nearestM, chunk.bounds.distanceTo(eye));
            if (!scene.vectors.empty()) result.vectorSurfaces.push_back(geo::GeoVolume::around(chunk.bounds));
            if (file.style.colouring.mapShare > 0) result.mapSurfaces.push_back(geo::GeoVolume::around(chunk.bounds));
        }
    }
    return result;
}

const FileStreamer::Stream& FileStreamer::advance(const FileLayer& file, const geo::View& view,
                                                  const models::StreamLimits& limits) {
    const models::Model& model = file.model;
    Stream& stream = streams_[file.id];
    if (stream.tree != model.tree || stream.projection != model.placement.projection) {
        stream.showsOldChunks = stream.tree && stream.tree != model.tree;
        stream.tree = model.tree;
        stream.projection = model.placement.projection;
        stream.chunks = std::make_unique<models::ChunkStream>(stream.tree, stream.projection, services_.jobs,
                                                              services_.network, services_.wake());
    }
    std::vector<models::DrawnChunk> drawn = stream.chunks->update(view, model.placement.toEarth, limits);
    const models::StreamStatus status = stream.chunks->status();
    stream.showsOldChunks = stream.showsOldChunks && status.loading > 0;
    if (!stream.showsOldChunks) {
        stream.drawn = std::move(drawn);
        stream.toEarth = model.placement.toEarth;
    }

    const bool isCloud = model.facts.kind == models::ModelKind::Cloud;
    stats_.loading += status.loading;
    (isCloud ? stats_.drawnPoints : stats_.drawnTriangles) += status.drawnWeight;
    (isCloud ? stats_.cloudBytes : stats_.meshBytes) += status.loadedBytes;
    if (!status.problem.empty()) stats_.problems.push_back(status.problem);
    return stream;
}

}  // namespace geodrape::scene
