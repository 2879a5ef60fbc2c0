#pragma once

#include "vectors/block.hpp"
#include "vectors/feature_set.hpp"
#include "vectors/labels/typesetter.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape {

/// Cuts a block out of the features of its tile or of an ancestor. It holds only the classes that can show at its
/// size, simplified to a fraction of a pixel. For any thread.
VectorBlock buildBlock(const FeatureSet& features, bool isFile, TileId tile, const VectorStyle& style,
                       Typesetter& typesetter);

}  // namespace geodrape
