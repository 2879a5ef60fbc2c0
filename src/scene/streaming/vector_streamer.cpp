#include "scene/streaming/vector_streamer.hpp"

#include <glm/geometric.hpp>

#include "scene/streaming/cutout_finder.hpp"
#include "scene/streaming/vector_surfaces.hpp"
#include "terrain/mesh/ground_mesh.hpp"
#include "vectors/feature_picking.hpp"
#include "vectors/vector_stream.hpp"

namespace geodrape::scene {
namespace {

/// The resolution of the drape texture. It is above 1 because filtering softens it.
constexpr double texelsPerPx = 1.3;
constexpr double mostTexelsPerPicture = 3.5;
constexpr double mostCoarsening = 64;

/// Keeps the old object if the new value equals it, so that an unchanged frame is not drawn again.
template <class Value>
void replaceIfChanged(std::shared_ptr<const Value>& kept, Value value, bool isEmpty) {
    if (isEmpty) {
        kept.reset();
    } else if (!kept || *kept != value) {
        kept = std::make_shared<const Value>(std::move(value));
    }
}

ChosenFeature toChosen(const VectorLayer& layer, const vectors::FeatureSet& features,
                       const vectors::FeatureSet::Entry& entry) {
    const formats::FeatureTable& table = features.tables()[entry.table];
    const vectors::Rect square = vectors::squareOf(features.tile());
    ChosenFeature chosen{layer.id, table.name};
    for (const formats::FeatureTable::Tag& tag : table.tags(entry.feature)) {
        chosen.attributes.emplace_back(table.keys[tag.key], table.text(tag.value));
    }
    std::vector<formats::FeatureTable> alone(1);
    for (const formats::FeatureTable::Part& part : table.parts(entry.feature)) {
        vectors::Ring points;
        for (const glm::dvec2& point : table.points(part)) points.push_back(square.min + point * square.size());
        alone[0].addPart(points, part.isHole);
    }
    alone[0].endFeature(table.shape(entry.feature));
    chosen.shape = std::make_shared<vectors::VectorSource>(vectors::VectorSource{
        .name = layer.name(), .file = std::make_shared<vectors::FeatureSet>(geo::TileId{}, std::move(alone))});
    return chosen;
}

std::shared_ptr<const vectors::VectorStyle> highlightStyle() {
    const auto tone = [](formats::Rgba colour) { return vectors::DayNightColour{colour, colour}; };
    return std::make_shared<vectors::VectorStyle>(vectors::VectorStyle{{{.selector{.isPlain = true},
                                                                         .fill = tone({255, 214, 10, 90}),
                                                                         .colour = tone({255, 214, 10, 255}),
                                                                         .width = vectors::SizeRamp(3),
                                                                         .dotPx = 12,
                                                                         .casing = tone({40, 36, 20, 255})}}});
}

}  // namespace

struct VectorStreamer::State {
    struct Stream {
        std::unique_ptr<vectors::VectorStream> renderTiles;
        std::vector<vectors::PlacedRenderTile> placed;
    };
    /// What the labels were placed for.
    struct LabelInputs {
        vectors::DisplayView sight;
        DrawnSurfaces drawn;
        std::vector<vectors::LayerLabels> offers;
        bool operator==(const LabelInputs&) const = default;
    };

    explicit State(Services& services) : cutoutFinder(services) {}

    /// Selects the render tiles in view and fits the drape's projection. Returns whether the view has changed.
    bool selectBlocks(const Scene& scene, const Viewport& viewport, const Frame& frame,
                      std::span<const geo::GeoVolume> files);
    void stream(std::span<const VectorLayer> layers, size_t maxBytes, const tiles::TileSourceContext& context,
                VectorStats& stats);
    /// Adjusts `coarsening` to the memory budget. Coarser render tiles are fewer, and come from coarser source tiles.
    void fitBudget(size_t neededBytes, size_t maxBytes, bool hasMoved, const VectorStats& stats);
    void compose(std::span<const VectorLayer> layers, bool hasGlobe, bool hasMoved);
    void placeLabels(std::span<const VectorLayer> layers, double seconds);

    std::shared_ptr<vectors::Typesetter> typesetter = std::make_shared<vectors::Typesetter>();
    std::shared_ptr<const vectors::VectorStyle> highlight = highlightStyle();
    CutoutFinder cutoutFinder;
    std::map<std::shared_ptr<const vectors::VectorSource>, Stream> streams;

    vectors::DisplayView sight{{{}, {1, 1}}};
    geo::View selectingView = sight.view;
    DrawnSurfaces drawn;
    double roofsM = 0;
    double coarsening = 1;
    bool mustReselect = true;
    std::vector<vectors::WrappedTile> wanted;
    std::shared_ptr<const vectors::GroundPerspective> perspective;

    BuildingFloors floors;
    vectors::LabelPlacer placer;
    std::optional<LabelInputs> labelled;
    std::optional<double> lastS;
    std::shared_ptr<const VectorDrape> drape;
    std::shared_ptr<const StandingBuildings> buildings;
    std::shared_ptr<const ShownLabels> labels;
};

bool VectorStreamer::State::selectBlocks(const Scene& scene, const Viewport& viewport, const Frame& frame,
                                         std::span<const geo::GeoVolume> files) {
    DrawnSurfaces now{frame.ground.mesh ? frame.ground.mesh->ground : nullptr,
                      scene.appearance.relief.exaggeration,
                      frame.ground.sinkM,
                      {},
                      {files.begin(), files.end()}};
    for (const terrain::TerrainCutout& cutout : cutoutFinder.update(scene, {}, true))
        now.footprints.push_back(cutout.footprint);
    const vectors::DisplayView seen{frame.view, frame.displayScale};
    const geo::View& selecting = viewport.frozenView ? *viewport.frozenView : frame.view;
    const bool hasMoved = seen != sight || selecting != selectingView;
    if (!std::exchange(mustReselect, false) && !hasMoved && now == drawn) return false;
    sight = seen;
    selectingView = selecting;
    drawn = std::move(now);

    const vectors::DrapeSurfaces surfaces = drawn.surfaces();
    const vectors::GroundInView ground = vectors::findGroundInView(sight, surfaces, roofsM, coarsening);
    wanted = viewport.frozenView
                 ? vectors::findGroundInView({selecting, sight.displayScale}, surfaces, roofsM, coarsening).renderTiles
                 : ground.renderTiles;
    const double pixels = static_cast<double>(sight.view.sizePx().x) * sight.view.sizePx().y;
    perspective = std::make_shared<vectors::GroundPerspective>(
        vectors::fitPerspective(ground, sight.view, surfaces, texelsPerPx, mostTexelsPerPicture * pixels));
    return hasMoved;
}

void VectorStreamer::State::stream(std::span<const VectorLayer> layers, size_t maxBytes,
                                   const tiles::TileSourceContext& context, VectorStats& stats) {
    std::erase_if(streams,
                  [&](const auto& pair) { return std::ranges::count(layers, pair.first, &VectorLayer::data) == 0; });
    for (const VectorLayer& layer : layers) {
        Stream& one = streams[layer.data];
        if (!one.renderTiles)
            one.renderTiles = std::make_unique<vectors::VectorStream>(layer.data, typesetter, context);
        // A hidden layer keeps its render tiles, so that it shows again at once.
        one.placed = one.renderTiles->update(layer.shown() ? wanted : std::span<const vectors::WrappedTile>(),
                                             layer.style, maxBytes / layers.size());
        const vectors::VectorStreamStatus& status = one.renderTiles->status();
        if (status.busy) stats.waiting.push_back(layer.id);
        stats.blocks += one.placed.size();
        stats.bytes += status.bytes;
        stats.coversGround |=
            layer.parts.areas && std::ranges::any_of(one.placed, &vectors::PlacedRenderTile::showsBackdrop);
        if (!status.problem.empty()) stats.problems.push_back(status.problem);
        if (!status.warning.empty()) stats.warnings[layer.id] = status.warning;
    }
    stats.busy = !stats.waiting.empty() || cutoutFinder.busy();
}

void VectorStreamer::State::fitBudget(size_t neededBytes, size_t maxBytes, bool hasMoved, const VectorStats& stats) {
    const double before = coarsening;
    if (neededBytes > maxBytes) coarsening = std::min(2 * coarsening, mostCoarsening);
    // Only a move tries finer render tiles again, so that a still view comes to rest.
    if (hasMoved && !stats.busy && neededBytes < maxBytes / 6) coarsening = std::max(coarsening / 2, 1.0);
    mustReselect |= coarsening != before;
}

void VectorStreamer::State::compose(std::span<const VectorLayer> layers, bool hasGlobe, bool hasMoved) {
    VectorDrape flat{perspective};
    StandingBuildings standing;
    double tallestM = 0;
    for (const VectorLayer& layer : layers) {
        const std::vector<vectors::PlacedRenderTile>& placed = streams.at(layer.data).placed;
        if (placed.empty()) continue;
        const std::vector<vectors::DrawStyle> drawStyles = vectors::makeDrawStyles(*layer.style, layer.byNight);
        const auto firstDrawStyle = static_cast<uint32_t>(standing.drawStyles.size());
        const size_t before = standing.renderTiles.size();
        for (const vectors::PlacedRenderTile& one : placed) {
            if (!layer.parts.buildings || !hasGlobe || one.renderTile->buildings.empty()) continue;
            standing.renderTiles.push_back({one, floors.of(one.renderTile, drawn), firstDrawStyle});
            tallestM = std::max<double>(
                tallestM, std::ranges::max(one.renderTile->buildings, {}, &vectors::Building::heightM).heightM);
        }
        if (standing.renderTiles.size() > before)
            standing.drawStyles.insert(standing.drawStyles.end(), drawStyles.begin(), drawStyles.end());
        if (layer.parts.areas || layer.parts.lines)
            flat.layers.push_back({drawStyles, placed, layer.opacity, layer.parts.areas, layer.parts.lines});
    }
    floors.sweep();
    // Roofs are draped too. Their height allowance shrinks only on a camera move, or a still view might never settle.
    tallestM *= drawn.exaggeration;
    if (tallestM > roofsM || (hasMoved && tallestM < roofsM / 2)) {
        roofsM = tallestM;
        mustReselect = true;
    }
    const bool isEmpty = flat.layers.empty() || perspective->sizeTexels.x == 0;
    replaceIfChanged(drape, std::move(flat), isEmpty);
    const bool hasNone = standing.renderTiles.empty();
    replaceIfChanged(buildings, std::move(standing), hasNone);
}

void VectorStreamer::State::placeLabels(std::span<const VectorLayer> layers, double seconds) {
    LabelInputs inputs{sight, drawn};
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
        if (!layer->parts.labels || !layer->shown()) continue;
        vectors::LayerLabels& offer =
            inputs.offers.emplace_back(layer->id, layer->style, layer->byNight, layer->opacity);
        for (const vectors::PlacedRenderTile& one : streams.at(layer->data).placed) {
            std::ranges::copy_if(one.renderTile->labels, std::back_inserter(offer.labels),
                                 [&](const auto& label) { return one.shown.owns(label->anchor); });
        }
    }
    if (labelled == inputs && !placer.isFading()) return;
    std::vector<vectors::Billboard> billboards = placer.place(inputs.offers, sight, drawn.surfaces(), seconds);
    labels = billboards.empty() ? nullptr : std::make_shared<ShownLabels>(typesetter, std::move(billboards));
    labelled = std::move(inputs);
}

VectorStreamer::VectorStreamer(Services& services, const FramePacing& pacing) : services_(services), pacing_(pacing) {}
VectorStreamer::~VectorStreamer() = default;

void VectorStreamer::update(const Scene& scene, const Viewport& viewport, std::span<const geo::GeoVolume> files,
                            size_t maxBytes, double nowS, Frame& frame) {
    const bool wasAnimating = std::exchange(stats_, {}).needsRedraw;
    std::vector<VectorLayer> layers;
    std::ranges::copy_if(scene.vectors, std::back_inserter(layers),
                         [](const VectorLayer& layer) { return layer.data != nullptr; });
    if (layers.empty()) return state_.reset();
    if (!state_) state_ = std::make_unique<State>(services_);
    State& state = *state_;
    if (scene.chosen) layers.push_back({{}, scene.chosen->shape, state.highlight});

    const bool hasMoved = state.selectBlocks(scene, viewport, frame, files);
    state.stream(layers, maxBytes, services_.tileSourceContext(), stats_);
    size_t neededBytes = 0;
    for (const auto& [source, stream] : state.streams) neededBytes += stream.renderTiles->status().neededBytes;
    state.fitBudget(neededBytes, maxBytes, hasMoved, stats_);
    state.compose(layers, scene.appearance.globe, hasMoved);

    // A picture's labels are placed afresh each time, so that they do not depend on the order in which tiles came.
    const bool fades = pacing_.fadeSeconds > 0;
    if (!fades) state.placer = {};
    const double seconds =
        wasAnimating || hasMoved ? std::clamp(nowS - state.lastS.value_or(nowS), 1e-3, 0.1) : 1.0 / 60;
    state.lastS = nowS;
    state.placeLabels(layers, fades ? seconds : vectors::LabelPlacer::fadeSeconds);
    stats_.needsRedraw = state.mustReselect || state.placer.isFading();
    frame.drape = state.drape;
    frame.buildings = state.buildings;
    frame.labels = state.labels;
}

std::optional<ChosenFeature> VectorStreamer::pick(const Scene& scene, const glm::dvec3& point) const {
    if (!state_) return std::nullopt;
    const vectors::DisplayView& sight = state_->sight;
    const geo::Geodetic place = geo::toGeodetic(point);
    const glm::dvec2 mercator = geo::toMercator(place.latDeg, place.lonDeg);
    const double depthM = sight.view.depthOf(point);
    const double slant = std::abs(glm::dot(glm::normalize(sight.view.eye() - point), upAt(place)));
    const double pixel = depthM * sight.displayScale / sight.view.focalPx() / vectors::mapWidthM(mercator.y) /
                         std::sqrt(std::max(slant, 0.1));
    for (auto layer = scene.vectors.rbegin(); layer != scene.vectors.rend(); ++layer) {
        const auto stream = state_->streams.find(layer->data);
        if (stream == state_->streams.end()) continue;
        for (const vectors::PlacedRenderTile& one : stream->second.placed) {
            const auto features = stream->second.renderTiles->featuresOf(one.renderTile->tile);
            if (!features || !one.shown.owns(mercator)) continue;
            if (const auto* entry = vectors::pickFeature(*features, *layer->style, mercator, pixel,
                                                         sight.styleDistanceM(depthM, slant)))
                return toChosen(*layer, *features, *entry);
        }
    }
    return std::nullopt;
}

}  // namespace geodrape::scene
