#pragma once

#include <bitset>

#include "analysis/measurement.hpp"
#include "models/model.hpp"
#include "terrain/terrain.hpp"

namespace geodrape {

/// The ASPRS classes of bare earth: ground, and the model key points that older files set apart from it.
constexpr bool isGroundClass(size_t classification) {
    return classification == 2 || classification == 8;
}

/// A mesh or cloud as queries see it.
struct PlacedModel {
    static PlacedModel of(const Model& model, const std::bitset<256>& hiddenClasses, bool showWithheld);

    std::string name;
    std::string crs;
    std::shared_ptr<const ChunkTree> tree;
    std::shared_ptr<const Projection> projection;
    glm::dmat4 toEarth{1};
    /// Without stray points.
    GeoBox bounds;
    /// The mean distance between its points, seen from above.
    double spacingM = 1;
    std::bitset<256> hiddenClasses;
    bool showWithheld = false;
    /// The longer side of its bounds.
    double sizeM = 1;
    /// The shares of a cloud's points that are classified as ground, and that are hidden by class without being noise.
    double groundShare = 0;
    double hiddenShare = 0;
    /// Points or triangles.
    uint64_t count = 0;

    bool isCloud() const { return tree->kind() == ModelKind::Cloud; }
    /// The mean distance between the points that make this surface.
    double spacingOfM(CloudSurface surface) const;
    bool operator==(const PlacedModel&) const = default;
};

/// All that answers depend on.
struct WorldState {
    Terrain terrain;
    std::vector<PlacedModel> models;
    /// What the tools may keep in memory between reads.
    size_t cacheBytes = 256 << 20;

    bool operator==(const WorldState&) const = default;
};

}  // namespace geodrape
