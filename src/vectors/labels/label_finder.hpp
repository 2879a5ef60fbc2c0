#pragma once

#include "vectors/feature_set.hpp"
#include "vectors/labels/typesetter.hpp"
#include "vectors/style/classifier.hpp"

namespace geodrape::vectors {

/// The input of findLabels(): the features and style of one render tile (a map square of vector geometry).
struct LabelSearch {
    const FeatureSet& features;
    /// The features to consider: those that FeatureSet::find() returned for the render tile.
    std::span<const FeatureSet::Found> found;
    /// One classifier for each of the feature set's tables.
    std::span<const Classifier> classifiers;
    const VectorStyle& style;
    geo::TileId renderTile;
    /// The smallest style distance (which stands in for zoom; see DisplayView) at which the render tile is drawn.
    double distanceM;
    /// Whether the source is a whole file. In a file no feature is split by tiling, so two points or areas of one name
    /// both get a label.
    bool isFile;
};

/// The render tile's best labels. Each has its anchor inside the render tile, so that no neighbour has it too.
std::vector<std::shared_ptr<const Label>> findLabels(const LabelSearch& search, Typesetter& typesetter);

/// Joins lines that end where another begins or ends, as the pieces of one street do.
std::vector<Ring> joinLines(std::vector<Ring> lines);

}  // namespace geodrape::vectors
