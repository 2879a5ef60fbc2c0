#include "render/viewshed_overlay.hpp"

#include <algorithm>
#include <glm/matrix.hpp>

#include "analysis/answer.hpp"
#include "render/bindings.hpp"
#include "render/frame_uniforms.hpp"

namespace geodrape::render {

void ViewshedOverlay::bind(const scene::Frame& frame) {
    const analysis::SiteGrid& grid = frame.viewshed->grid;
    if (uploaded_ != frame.viewshed) {
        uploaded_ = frame.viewshed;
        // Four bytes a cell, so that rows need no padding. An empty border ends the overlay at the grid's edge.
        const int side = grid.side() + 2;
        std::vector<std::array<uint8_t, 4>> texels(static_cast<size_t>(side) * side);
        for (size_t i = 0; i < grid.cells(); ++i) {
            const glm::ivec2 cell = grid.cellAt(i) + 1;
            if (uploaded_->cells[i] != analysis::Viewshed::noData)
                texels[cell.y * side + cell.x].at(uploaded_->cells[i]) = 255;
        }
        cells_ = makeTexture2d(GL_RG8, glm::ivec2(side));
        filterLinearly(cells_);
        glTextureSubImage2D(cells_.name(), 0, 0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    }
    const geo::Geodetic foot = footOf(frame.view);
    const glm::dmat3 earthToSite = glm::transpose(geo::enuAxes(grid.plan.middle()));
    glm::dmat4 localToSite(earthToSite * geo::enuAxes(foot));
    localToSite[3] = {earthToSite * (geo::toEcef(foot) - geo::toEcef(grid.plan.middle())), 1};
    const double perM = 1 / ((grid.side() + 2) * grid.cellM);
    const glm::dmat4 siteToTexture({perM, 0, 0, 0}, {0, -perM, 0, 0}, {0, 0, 1 / geo::polarRadiusM, 0},
                                   {0.5, 0.5, 1, 1});
    const glm::mat4 localToTexture(siteToTexture * localToSite);
    refill(uniforms_, std::span(&localToTexture, 1));
    glBindBufferBase(GL_UNIFORM_BUFFER, bindings::viewshedUbo, uniforms_.name());
    glBindTextureUnit(bindings::viewshedTexture, cells_.name());
}

}  // namespace geodrape::render
