#pragma once

#include <bitset>

#include "models/model.hpp"
#include "terrain/terrain.hpp"

namespace geodrape {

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

    bool operator==(const PlacedModel&) const = default;
};

/// All that answers depend on.
struct WorldState {
    Terrain terrain;
    std::vector<PlacedModel> models;

    bool operator==(const WorldState&) const = default;
};

}  // namespace geodrape
