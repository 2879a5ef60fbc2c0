#include "scene/tools/scene_grid.hpp"

#include "analysis/local_grid.hpp"
#include "base/text.hpp"
#include "models/place/place_evidence.hpp"

namespace geodrape::scene {
namespace {

/// Where the work is, for a scene with no site.
geo::Geodetic placeOfWork(const Scene& scene, const Viewport& viewport) {
    for (const MeasurementItem& item : scene.measurements) {
        if (!item.measurement.points.empty()) return item.measurement.points.front();
    }
    return viewport.viewedGround(scene);
}

}  // namespace

std::shared_ptr<const analysis::MapGrid> siteGrid(const Scene& scene) {
    if (const geo::Site* site = scene.site.get()) {
        if (site->crs.kind == geo::CrsKind::Projected)
            return std::make_shared<analysis::MapGrid>(site->crs, site->near, site);
        for (const geo::Site& later : site->datums) {
            if (later.crs.kind == geo::CrsKind::Projected)
                return std::make_shared<analysis::MapGrid>(later.crs, later.near, site);
        }
    }
    for (const FileLayer& file : scene.files) {
        if (auto grid = analysis::localGridOf(file.model)) return grid;
    }
    return nullptr;
}

std::shared_ptr<const analysis::MapGrid> namedGrid(const std::string& crs, const Scene& scene, const Viewport& viewport,
                                                   const std::optional<glm::dvec3>& coordinates) {
    if (lowerCase(crs) == "site") {
        if (auto grid = siteGrid(scene)) return grid;
        throw InputError("no file is in a projected system or in a level local grid; name the coordinate system");
    }
    if (geo::parseLocalGrid(models::crsOptionText(crs)))
        throw InputError("a local grid is tied to the Earth only by a placed file; open that file and say \"site\"");
    const geo::Crs named = models::parseCrsOption(crs);
    const geo::Site* site = scene.site.get();
    if (site != nullptr && geo::sameHorizontal(site->crs, named))
        return std::make_shared<analysis::MapGrid>(named, site->near, site);
    const std::optional<geo::Geodetic> sitePlace =
        site != nullptr ? geo::roughPlace(site->crs, site->near) : std::nullopt;
    if (!sitePlace && coordinates) return std::make_shared<analysis::MapGrid>(named, *coordinates, site);
    return analysis::MapGrid::around(named, sitePlace.value_or(placeOfWork(scene, viewport)), site);
}

void SceneGrid::update(const Scene& scene, const Viewport& viewport) {
    Inputs inputs{scene.gridCrs, scene.site};
    if (!scene.site || scene.site->crs.kind != geo::CrsKind::Projected) {
        for (const FileLayer& file : scene.files)
            inputs.placements.emplace_back(file.model.placement.baseTransform, file.model.placement.toEarth);
    }
    if (inputs == inputs_) return;
    inputs_ = std::move(inputs);
    grid_ = nullptr;
    problem_.clear();
    try {
        auto grid = scene.gridCrs.empty() ? siteGrid(scene) : namedGrid(scene.gridCrs, scene, viewport);
        if (grid && !grid->isProjected())
            throw InputError(grid->crs().label(), "it is in degrees, and has no easting and northing");
        grid_ = std::move(grid);
    } catch (const InputError& error) {
        problem_ = error.what();
    }
}

}  // namespace geodrape::scene
