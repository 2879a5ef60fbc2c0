#include "render/sparse_layout.hpp"

#include <vector>

#include "geo/mercator.hpp"
#include "render/gl_objects.hpp"

namespace geodrape::render {
namespace {

std::vector<GLint> formatValues(GLenum question, GLint count) {
    std::vector<GLint> values(count);
    if (count > 0) glGetInternalformativ(GL_TEXTURE_2D_ARRAY, GL_RGBA8, question, count, values.data());
    return values;
}

}  // namespace

std::optional<SparseLayout> findSparseLayout(uint32_t layers, int mipLevels) {
    if (GLAD_GL_ARB_sparse_texture == 0) return std::nullopt;
    if (layers > static_cast<uint32_t>(glLimit(GL_MAX_SPARSE_ARRAY_TEXTURE_LAYERS_ARB))) return std::nullopt;
    const GLint count = formatValues(GL_NUM_VIRTUAL_PAGE_SIZES_ARB, 1).front();
    const std::vector<GLint> widths = formatValues(GL_VIRTUAL_PAGE_SIZE_X_ARB, count);
    const std::vector<GLint> heights = formatValues(GL_VIRTUAL_PAGE_SIZE_Y_ARB, count);
    const std::vector<GLint> depths = formatValues(GL_VIRTUAL_PAGE_SIZE_Z_ARB, count);
    // Without this, every level of an array must be whole pages.
    const bool smallLevelsAllowed = glLimit(GL_SPARSE_TEXTURE_FULL_ARRAY_CUBE_MIPMAPS_ARB) != 0;

    std::optional<SparseLayout> best;
    for (GLint page = 0; page < count; ++page) {
        const auto isWholePages = [&](int level) {
            const int sidePx = geo::tileSizePx >> level;
            return widths[page] > 0 && heights[page] > 0 && sidePx % widths[page] == 0 && sidePx % heights[page] == 0;
        };
        // A page that spans layers would tie several slots together.
        if (depths[page] != 1 || !isWholePages(0)) continue;
        int levels = 1;
        while (levels < mipLevels && (smallLevelsAllowed || isWholePages(levels))) ++levels;
        if (!best || levels > best->mipLevels) best = SparseLayout{page, levels};
    }
    return best;
}

}  // namespace geodrape::render
