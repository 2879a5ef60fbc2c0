#pragma once

#include "vectors/feature_set.hpp"
#include "vectors/labels/typesetter.hpp"
#include "vectors/render_tile.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {

/// Builds a render tile (the vertices and labels of one map square) from the features of its source tile or of an
/// ancestor. It holds only the style classes that can show at its zoom, simplified to a fraction of a pixel.
/// Thread-safe.
RenderTile buildRenderTile(const FeatureSet& features, bool isFile, geo::TileId tile, const VectorStyle& style,
                           Typesetter& typesetter);

}  // namespace geodrape::vectors
