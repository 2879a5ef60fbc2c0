#include "analysis/sculpt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/geometric.hpp>
#include <numeric>

#include "analysis/world.hpp"
#include "geo/geodesic.hpp"
#include "terrain/delta_grid.hpp"
#include "terrain/fusion/source_sampler.hpp"

namespace geodrape::analysis {
namespace {

using Tool = Brush::Tool;

constexpr size_t mostBlocksInADab = 600;

/// With no source at all, the ground that is shaped is the ellipsoid.
std::vector<double> groundM(std::span<const geo::Geodetic> places, double spacingM, World& world) {
    std::vector<double> heightsM = world.drawnTerrainM(places, spacingM);
    if (world.terrain().inputs.empty())
        std::ranges::replace_if(heightsM, [](double heightM) { return std::isnan(heightM); }, 0);
    return heightsM;
}

/// `reduce` gets the values of the 5 by 5 cells round each cell.
template <class Reduce>
std::vector<double> filtered(const SiteGrid& grid, std::span<const double> values, const Reduce& reduce) {
    std::vector<double> result(values.size());
    std::array<double, 25> around{};
    for (size_t i = 0; i < values.size(); ++i) {
        for (int k = 0; k < 25; ++k)
            around[k] =
                values[grid.indexOf(glm::clamp(grid.cellAt(i) + glm::ivec2(k % 5, k / 5) - 2, 0, 2 * grid.reach))];
        result[i] = std::ranges::any_of(around, [](double value) { return std::isnan(value); }) ? NAN : reduce(around);
    }
    return result;
}

/// The change that a dab asks for at each place.
class Shaper {
public:
    Shaper(const Dab& dab, double pixelM, World& world) : brush_(dab.brush), plan_(dab.at) {
        requireSite(brush_.radiusM + (brush_.tool == Tool::Grade ? geo::geodesicM(dab.at, dab.start) : 0));
        if (brush_.tool == Tool::Flatten || brush_.tool == Tool::Grade) {
            const std::vector<double> endsM = groundM(std::array{dab.at, dab.start}, 0, world);
            levelsM_ = {endsM[brush_.tool == Tool::Grade ? 0 : 1], endsM[1]};
            if (std::isnan(levelsM_.x + levelsM_.y))
                throw InputError("the ground is left as it was: there are no heights at an end of the stroke");
        }
        if (brush_.tool == Tool::Grade) otherEnd_ = plan_.toPlan(dab.start);
        if (brush_.tool == Tool::Smooth || brush_.tool == Tool::RemoveSpikes) filterGround(pixelM, world);
    }

    const SitePlan& plan() const { return plan_; }
    double lengthM() const { return glm::length(otherEnd_); }
    bool needsHeights() const { return brush_.tool != Tool::Raise && brush_.tool != Tool::Lower; }
    double distanceM(const glm::dvec2& at) const { return glm::distance(at, otherEnd_ * shareAlong(at)); }

    double changeM(const glm::dvec2& at, double nowM) const {
        const double inside = 1 - distanceM(at) / brush_.radiusM;
        switch (brush_.tool) {
            case Tool::Raise: return brush_.amountM * terrain::eased(inside);
            case Tool::Lower: return -brush_.amountM * terrain::eased(inside);
            case Tool::Flatten:
            case Tool::Grade:
                return (std::lerp(levelsM_.x, levelsM_.y, shareAlong(at)) - nowM) * terrain::eased(2 * inside);
            case Tool::Smooth:
            case Tool::RemoveSpikes: break;
        }
        const glm::dvec2 cell = grid_.toCell(at);
        return (grid_.between(goalsM_, cell) - nowM) * grid_.between(weights_, cell) * terrain::eased(2 * inside);
    }

private:
    double shareAlong(const glm::dvec2& at) const {
        return std::clamp(glm::dot(at, otherEnd_) / std::max(glm::dot(otherEnd_, otherEnd_), 1e-12), 0.0, 1.0);
    }

    void filterGround(double pixelM, World& world) {
        const bool smooths = brush_.tool == Tool::Smooth;
        // The window is 5 cells wide: a good part of the brush, or else a little more than a spike of one pixel.
        const double cellM =
            smooths ? brush_.radiusM / 12 : std::clamp(pixelM, brush_.radiusM / 250, brush_.radiusM / 2);
        grid_ = SiteGrid::around(plan_, brush_.radiusM + 3 * cellM, cellM, 300);
        const std::vector<double> heightsM = groundM(grid_.places(), 0, world);
        goalsM_ = filtered(grid_, heightsM, [&](std::array<double, 25>& around) {
            if (smooths) return std::accumulate(around.begin(), around.end(), 0.0) / 25;
            std::ranges::nth_element(around, around.begin() + 12);
            return around[12];
        });
        weights_.assign(heightsM.size(), 1);
        if (smooths) return;
        for (size_t i = 0; i < heightsM.size(); ++i)
            weights_[i] = std::abs(heightsM[i] - goalsM_[i]) > brush_.amountM ? 1 : 0;
        weights_ = filtered(grid_, weights_, std::ranges::max);
    }

    Brush brush_;
    SitePlan plan_;
    glm::dvec2 otherEnd_{0};
    glm::dvec2 levelsM_{0};
    SiteGrid grid_;
    std::vector<double> goalsM_;
    std::vector<double> weights_;
};

int levelFor(const Brush& brush, double pixelM, double lengthM) {
    const double radiusM = brush.radiusM;
    // A change that cancels the sources' own shape must be finer than they are.
    const bool cancels = brush.tool != Tool::Raise && brush.tool != Tool::Lower;
    const double fineM =
        std::min(radiusM / 12, cancels ? pixelM / (brush.tool == Tool::RemoveSpikes ? 8 : 2) : INFINITY);
    const double widestM =
        brush.cellM > 0 ? brush.cellM : std::max({fineM, radiusM / 150, std::min(lengthM / 4000, radiusM / 3)});
    return static_cast<int>(std::clamp<double>(std::ceil(std::log2(terrain::cellM(0) / widestM)), terrain::rootLevel,
                                               terrain::finestLevel));
}

void listBlocks(const terrain::HeightBlockId& id, int level, const Shaper& shaper, double radiusM,
                std::vector<terrain::HeightBlockId>& blocks) {
    const double reachM = 0.9 * terrain::blockCells * terrain::cellM(id.level) + radiusM;
    const glm::dvec3 middle = upAt(id.facePoint({0.5, 0.5}));
    const bool isFar =
        glm::distance(middle, upAt(shaper.plan().middle())) * geo::polarRadiusM * 0.99 > reachM + shaper.lengthM();
    if (isFar || (reachM < widestSiteM && shaper.distanceM(shaper.plan().toPlan(geo::toGeodetic(middle, 0))) > reachM))
        return;
    if (id.level == level) blocks.push_back(id);
    if (blocks.size() > mostBlocksInADab) {
        throw InputError(
            fmt::format("a cell of {:.2g} m is too fine for so large an edit; take a smaller brush or a coarser cell",
                        terrain::cellM(level)));
    }
    for (int quadrant = 0; id.level < level && quadrant < 4; ++quadrant)
        listBlocks(id.child(quadrant), level, shaper, radiusM, blocks);
}

}  // namespace

std::shared_ptr<const terrain::DeltaGrid> sculpt(const Dab& dab, World& world) {
    const double radiusM = dab.brush.radiusM;
    // The edits' own cells are ignored here, or each dab would be finer than the last.
    const double pixelM = world.terrain().finestPixelM(geo::GeoBox::at(dab.at).grownBy(radiusM));
    const Shaper shaper(dab, pixelM, world);
    const int level = levelFor(dab.brush, pixelM, shaper.lengthM());
    std::vector<terrain::HeightBlockId> blocks;
    for (int face = 0; face < terrain::cubeFaces; ++face) listBlocks({face}, level, shaper, radiusM, blocks);

    std::vector<geo::Geodetic> places;
    std::vector<glm::dvec2> onPlan;
    std::vector<std::pair<size_t, size_t>> blockAndSample;
    for (size_t block = 0; block < blocks.size(); ++block) {
        const std::vector<glm::dvec3> ups =
            terrain::upsOver(blocks[block].facePoint({0, 0}), level, terrain::DeltaGrid::side);
        for (size_t i = 0; i < ups.size(); ++i) {
            const geo::Geodetic place = geo::toGeodetic(ups[i], 0);
            const glm::dvec2 at = shaper.plan().toPlan(place);
            if (shaper.distanceM(at) >= radiusM) continue;
            places.push_back(place);
            onPlan.push_back(at);
            blockAndSample.emplace_back(block, i);
        }
    }
    const std::vector<double> nowM =
        shaper.needsHeights() ? groundM(places, terrain::cellM(level) / 2, world) : std::vector<double>(places.size());
    std::map<size_t, terrain::DeltaGrid::Heights> changes;
    for (size_t i = 0; i < places.size(); ++i) {
        const auto changeM = static_cast<float>(shaper.changeM(onPlan[i], nowM[i]));
        if (changeM != 0 && !std::isnan(changeM)) changes[blockAndSample[i].first][blockAndSample[i].second] = changeM;
    }
    if (changes.empty()) return world.terrain().edits;
    auto edits = world.terrain().edits ? std::make_shared<terrain::DeltaGrid>(*world.terrain().edits)
                                       : std::make_shared<terrain::DeltaGrid>();
    for (const auto& [block, deltasM] : changes) edits->add(blocks[block], deltasM);
    return edits;
}

}  // namespace geodrape::analysis
