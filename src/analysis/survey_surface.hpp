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
    /// True for a survey: a cloud, a mesh or a fine elevation source. False for coarse national or global elevation.
    bool isSurvey = true;

    bool isCloud() const { return model != nullptr && model->isCloud(); }
};

/// The height at one place, and which layer it came from. Layers are indices into SurveySurface::layers().
struct SurfaceHeight : terrain::LayerHeight {
    static constexpr int noLayer = -1;

    int layer = noLayer;
    /// Another survey layer of similar resolution that covers the place and disagrees, and how much lower it is.
    int hiddenLayer = noLayer;
    float hiddenByM = 0;
    /// A cloud round the place that was left out because it has no ground points.
    int unclassifiedLayer = noLayer;
    /// Whether terrain edits or a source of height offsets (`#blend=add`) have changed the height.
    bool isAdjusted = false;
};

/// The surface that the tools measure: terrain, meshes and clouds together. Each height comes from one layer alone, and
/// says which. It is for one thread, which must not be a JobPool worker. It blocks, and throws InputError or Cancelled.
class SurveySurface {
public:
    SurveySurface(terrain::HeightProbe& probe, const Progress& progress);
    ~SurveySurface();
    SurveySurface(const SurveySurface&) = delete;
    SurveySurface& operator=(const SurveySurface&) = delete;

    /// Sets the meshes and clouds. Call it again after each change of the probe's terrain. Models that stay keep what
    /// they have loaded.
    void setModels(std::span<const std::shared_ptr<ModelBvh>> models, size_t cloudCacheBytes);
    /// The models, then the terrain's elevation sources, then the terrain edits.
    const std::vector<SurfaceLayer>& layers() const { return layers_; }
    /// The memory that the clouds' cached leaves take now.
    size_t cloudCacheBytes() const;

    /// With `spacingM` above 0, the terrain may be read from an overview with pixels about that wide.
    std::vector<SurfaceHeight> heightsAt(std::span<const geo::Geodetic> places, CloudSurface surface, double spacingM);

private:
    struct Model {
        std::shared_ptr<ModelBvh> surface;
        geo::GeoBox bounds;
        /// A cloud's TINs, indexed by CloudSurface. Each is made when first needed.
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
