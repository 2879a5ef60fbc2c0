#pragma once

#include "analysis/surfaces/model_bvh.hpp"
#include "terrain/hole_bridging.hpp"

namespace geodrape::terrain {
class HeightProbe;
}  // namespace geodrape::terrain

namespace geodrape::inline base {
class Progress;
}  // namespace geodrape::inline base

namespace geodrape::analysis {

class CloudTin;
struct LeafCache;

/// A cloud, mesh or elevation source that heights can come from.
struct SurfaceLayer {
    std::string name;
    /// Null for the terrain.
    const PlacedModel* model = nullptr;
    /// False for the elevation of a country or of the world.
    bool isSurvey = true;

    bool isCloud() const { return model != nullptr && model->isCloud(); }
};

/// The height at one place, and what it rests on. Layers are indices into SurveySurface::layers().
struct SurfaceHeight : terrain::LayerHeight {
    static constexpr int noLayer = -1;

    int layer = noLayer;
    /// Another survey, about as fine, that covers the place and disagrees, and by how much it is lower.
    int hiddenLayer = noLayer;
    float hiddenByM = 0;
    /// A cloud round the place that was left out because it has no ground points.
    int unclassifiedLayer = noLayer;
    /// Whether edits or a `#blend=add` source have changed the height.
    bool isAdjusted = false;
};

/// The surface that the tools measure. Each height comes from one layer alone, and says which.
/// It is for one thread that is not a worker. It blocks, and throws InputError or Cancelled.
class SurveySurface {
public:
    SurveySurface(terrain::HeightProbe& probe, const Progress& progress);
    ~SurveySurface();
    SurveySurface(const SurveySurface&) = delete;
    SurveySurface& operator=(const SurveySurface&) = delete;

    /// Call it after each change of the probe's terrain too. Models that stay keep what they have loaded.
    void setModels(std::span<const std::shared_ptr<ModelBvh>> models, size_t cloudCacheBytes);
    /// The models in their order, then the terrain's inputs in theirs, then the edits.
    const std::vector<SurfaceLayer>& layers() const { return layers_; }
    /// What the clouds' leaves take now.
    size_t cloudCacheBytes() const;

    /// A spacing above 0 lets the terrain be read from pixels about that wide.
    std::vector<SurfaceHeight> heightsAt(std::span<const geo::Geodetic> places, CloudSurface surface, double spacingM);

private:
    struct Model {
        std::shared_ptr<ModelBvh> surface;
        geo::GeoBox bounds;
        /// For a cloud, by CloudSurface. Each is made when first needed.
        std::array<std::unique_ptr<CloudTin>, 2> tins;
    };
    struct Query;

    void readModel(int layer, Query& query);
    void readTerrain(int layer, Query& query);
    void addAdjustments(Query& query);
    /// Whether a height from a layer that is read later replaces the one chosen so far.
    bool replaces(const SurfaceHeight& next, const SurfaceHeight& chosen, CloudSurface surface) const;
    void offer(SurfaceHeight next, SurfaceHeight& chosen, CloudSurface surface) const;
    bool isCloud(int layer) const { return layers_[layer].isCloud(); }

    terrain::HeightProbe& probe_;
    const Progress& progress_;
    std::unique_ptr<LeafCache> leaves_;
    std::vector<Model> models_;
    std::vector<SurfaceLayer> layers_;
};

}  // namespace geodrape::analysis
