#pragma once

#include "analysis/site_plan.hpp"
#include "analysis/surfaces/model_surface.hpp"
#include "terrain/fusion/height_probe.hpp"

namespace geodrape {

struct SurfaceHeight {
    /// NaN for no data.
    double heightM = NAN;
    /// Null for the terrain.
    const PlacedModel* model = nullptr;
};

struct PickedPoint {
    /// Its height is NaN where there is no data.
    Geodetic place;
    /// Both are empty on the terrain.
    const PlacedModel* model = nullptr;
    std::optional<PointFacts> facts;
};

struct Sighting {
    /// Where the line first meets a surface.
    std::optional<glm::dvec3> hit;
    /// Whether some of the way has no heights, so that the ellipsoid stood in.
    bool lackedData = false;
};

/// Answers spatial questions from the finest data of the terrain, meshes and clouds. A file stands in place of the
/// terrain that it covers. It is for one thread that is not a worker; everything blocks, and throws InputError or
/// Cancelled. Points are Earth-centred.
class World {
public:
    World(JobPool& workers, Network& network, const Progress& progress)
        : progress_(progress), probe_({}, workers, network, progress) {}

    /// What stays the same stays loaded.
    void set(const WorldState& state);
    const Terrain& terrain() const { return probe_.terrain(); }
    /// Sentences on the sources that answers have had to do without since set().
    const std::vector<std::string>& problems() const { return probe_.problems(); }

    /// The finest spacing of any data within so far of a place; infinite where there is none.
    double finestM(const Geodetic& place, double radiusM) const;
    /// Of the top surface. A spacing above 0 lets the terrain be read from pixels about that wide.
    std::vector<SurfaceHeight> surfaceAt(std::span<const Geodetic> places, double spacingM = 0);
    std::vector<double> heightsM(std::span<const Geodetic> places, double spacingM = 0);
    std::vector<double> terrainM(std::span<const Geodetic> places, double spacingM = 0) {
        return probe_.heightsM(places, spacingM);
    }

    /// The surface at a place whose height is NaN, or else the one nearest to it.
    PickedPoint pick(const Geodetic& place);
    /// The ray must have a length. What only touches its ends does not count.
    Sighting cast(const Ray& ray);
    /// To the nearest surface, and negative underground. Nothing where there is no data.
    std::optional<double> clearanceM(const glm::dvec3& point);

private:
    struct FileHit {
        ModelSurface* surface;
        ModelHit hit;
    };

    std::optional<FileHit> fileFromAbove(const Geodetic& place);
    std::optional<FileHit> nearestOnFiles(const glm::dvec3& point, double withinM);
    std::optional<double> castAtFiles(Ray ray);
    /// The first of so many even steps that is in the terrain.
    std::optional<size_t> firstStepUnderground(const Ray& ray, double fromM, double stepM, size_t steps,
                                               Sighting& sighting);
    void castAtTerrain(const Ray& ray, Sighting& sighting);
    double distanceToTerrainM(const glm::dvec3& point, double withinM);

    const Progress& progress_;
    HeightProbe probe_;
    std::vector<std::unique_ptr<ModelSurface>> files_;
};

}  // namespace geodrape
