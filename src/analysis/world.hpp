#pragma once

#include "analysis/site_plan.hpp"
#include "analysis/source_tally.hpp"
#include "terrain/fusion/height_probe.hpp"

namespace geodrape::analysis {

/// A point that has been snapped to the surface.
struct PickedPoint {
    /// Its height is NaN where there is no data.
    geo::Geodetic place;
    /// `model` and `facts` are empty for a point on the terrain.
    const PlacedModel* model = nullptr;
    std::optional<PointFacts> facts;
    /// The distance from `place` to the cloud point that `facts` describes.
    double factsDistanceM = 0;
    /// Which layer the height came from. Empty if the caller gave the height.
    std::optional<SurfaceHeight> surface;
};

/// The result of a line-of-sight test.
struct LineOfSight {
    /// Where the line first meets a surface.
    std::optional<glm::dvec3> hit;
    /// Whether there are no heights under part of the line, so that the ellipsoid was used there.
    bool lackedData = false;
    /// Which layers the heights under the line came from, up to the hit.
    SourceTally tally;
};

/// Answers spatial questions from the finest data of the terrain, meshes and clouds. Heights are those of the
/// SurveySurface. It is for one thread, which must not be a JobPool worker; everything blocks, and throws InputError or
/// Cancelled. Points are Earth-centred.
class World {
public:
    World(JobPool& workers, net::Network& network, const Progress& progress)
        : progress_(progress), probe_({}, workers, network, progress), surface_(probe_, progress) {}

    /// Layers that have not changed keep their caches.
    void set(const WorldState& state);
    /// Applies to all later calls.
    void setCloudSurface(CloudSurface surface) { cloudSurface_ = surface; }
    const terrain::Terrain& terrain() const { return probe_.terrain(); }
    /// Error messages of the elevation sources that have failed since set().
    const std::vector<std::string>& problems() const { return probe_.problems(); }

    /// The finest spacing of any data within the radius; infinite where there is none.
    double finestM(const geo::Geodetic& place, double radiusM) const {
        return finestM(geo::GeoBox::at(place).grownBy(radiusM));
    }
    double finestM(const geo::GeoBox& box) const;
    /// With `spacingM` above 0, the terrain may be read from an overview with pixels about that wide.
    std::vector<SurfaceHeight> surfaceAt(std::span<const geo::Geodetic> places, double spacingM = 0) {
        return surface_.heightsAt(places, cloudSurface_, spacingM);
    }
    std::vector<double> heightsM(std::span<const geo::Geodetic> places, double spacingM = 0);
    /// The heights of the terrain alone as it is drawn, with its sources blended at their edges. The brushes edit
    /// these.
    std::vector<double> drawnTerrainM(std::span<const geo::Geodetic> places, double spacingM = 0) {
        return probe_.heightsM(places, spacingM);
    }

    const std::vector<SurfaceLayer>& layers() const { return surface_.layers(); }
    /// The name of the layer that a height is from; empty for none.
    std::string nameOf(const SurfaceHeight& height) const;
    /// Sets an answer's sources, and adds the warnings about them.
    void describe(const SourceTally& tally, const Sampling& sampling, Answer& answer) const {
        tally.describe(layers(), cloudSurface_, sampling, answer);
    }
    size_t cloudCacheBytes() const { return surface_.cloudCacheBytes(); }

    /// Drops a place whose height is NaN onto the surface. A place with a height snaps to the nearest surface.
    PickedPoint pick(const geo::Geodetic& place);
    /// Tests a line of sight. The ray's length must be finite. A surface that only touches its ends does not block it.
    LineOfSight cast(const Ray& ray);
    /// The distance to the nearest surface, negative underground. Nothing where there is no data.
    std::optional<double> clearanceM(const glm::dvec3& point);

private:
    struct FileHit {
        int layer;
        ModelHit hit;
    };

    /// Null where the height is the terrain's, or there is none.
    const PlacedModel* modelOf(const SurfaceHeight& height) const;
    /// Whether rays are cast at the model's own triangles or points, and not at its height field.
    bool blocksRays(const PlacedModel* model) const;
    std::optional<FileHit> nearestOnFiles(const glm::dvec3& point, double withinM);
    std::optional<double> castAtFiles(Ray ray);
    /// The first of the even steps along the ray that is under the surface, ignoring models that block rays.
    std::optional<size_t> firstStepUnderground(const Ray& ray, double fromM, double stepM, size_t steps,
                                               LineOfSight& lineOfSight);
    void castAtTerrain(const Ray& ray, LineOfSight& lineOfSight);
    double distanceToTerrainM(const glm::dvec3& point, double withinM);

    const Progress& progress_;
    terrain::HeightProbe probe_;
    /// The models as set() received them. The copies in `files_` have had their point spacing measured.
    std::vector<PlacedModel> models_;
    std::vector<std::shared_ptr<ModelBvh>> files_;
    SurveySurface surface_;
    CloudSurface cloudSurface_ = CloudSurface::Top;
};

}  // namespace geodrape::analysis
