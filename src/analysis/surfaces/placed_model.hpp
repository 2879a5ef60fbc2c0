#pragma once

#include <bitset>

#include "analysis/measurement.hpp"
#include "models/model.hpp"
#include "terrain/terrain.hpp"

namespace geodrape::analysis {

/// The ASPRS classes of bare earth: ground, and the model key points that older files set apart from it.
constexpr bool isGroundClass(size_t classification) {
    return classification == 2 || classification == 8;
}

/// What measurements need to know of a mesh or cloud: its LOD tree, its georeferencing and which of its points are
/// shown.
struct PlacedModel {
    static PlacedModel of(const models::Model& model, const std::bitset<256>& hiddenClasses, bool showWithheld);

    std::string name;
    std::string crs;
    std::shared_ptr<const models::ChunkTree> tree;
    /// ECEF = toEarth * projection(file coordinates).
    std::shared_ptr<const models::Projection> projection;
    glm::dmat4 toEarth{1};
    /// The model's bounds without outliers.
    geo::GeoBox bounds;
    /// The mean distance between its points, seen from above.
    double spacingM = 1;
    std::bitset<256> hiddenClasses;
    bool showWithheld = false;
    /// The longer side of its bounds.
    double sizeM = 1;
    /// The fractions of a cloud's points that are classified as ground, and that are in hidden classes other than
    /// noise.
    double groundShare = 0;
    double hiddenShare = 0;
    /// The number of points or triangles.
    uint64_t count = 0;
    /// For a file that is placed by an origin, the distance from that origin to the file's centre. Otherwise 0.
    double fromOriginM = 0;

    bool isCloud() const { return tree->kind() == models::ModelKind::Cloud; }
    /// The mean distance between the points that make this surface.
    double spacingOfM(CloudSurface surface) const;
    bool operator==(const PlacedModel&) const = default;
};

/// All the data that answers depend on. When it changes, they are computed again.
struct WorldState {
    terrain::Terrain terrain;
    std::vector<PlacedModel> models;
    /// The memory budget of the tools' caches.
    size_t cacheBytes = 256 << 20;

    bool operator==(const WorldState&) const = default;
};

}  // namespace geodrape::analysis
