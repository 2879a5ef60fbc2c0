#include "vectors/render_tile.hpp"

#include <algorithm>

#include "vectors/feature_set.hpp"
#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {

double nearestDistanceM(geo::TileId renderTile) {
    if (renderTile.zoom >= maxRenderTileZoom) return 0;
    const Rect square = squareOf(renderTile);
    return mapWidthM(std::clamp(0.5, square.min.y, square.max.y)) * square.size().x * styleFocalPx / maxRenderTilePx;
}

size_t RenderTile::vertexBytes() const {
    return std::span(fills).size_bytes() + std::span(walls).size_bytes() +
           (fringes.size() + strokes.size() + translucentStrokes.size()) * sizeof(StrokeVertex);
}

size_t RenderTile::bytes() const {
    size_t sum = sizeof *this + 2 * vertexBytes() + std::span(buildings).size_bytes();
    for (const auto& label : labels) {
        sum += sizeof(Label) + std::span(label->path).size_bytes() + std::span(label->text.glyphs).size_bytes();
    }
    return sum;
}

}  // namespace geodrape::vectors
