#pragma once

#include "analysis/map_grid.hpp"
#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// The default CRS for showing coordinates: the first projected CRS of Scene::site, or else the engineering coordinates
/// of the first mesh or cloud that was placed level by its origin or by hand. Null if there is neither. Throws
/// InputError.
std::shared_ptr<const analysis::MapGrid> siteGrid(const Scene& scene);

/// The CRS that `--in` names; "site" stands for siteGrid(). Its datum shift is chosen for the location of Scene::site.
/// Only if there is no site is it chosen for `coordinates`, which are in the named CRS. Throws InputError.
std::shared_ptr<const analysis::MapGrid> namedGrid(const std::string& crs, const Scene& scene, const Viewport& viewport,
                                                   const std::optional<glm::dvec3>& coordinates = {});

/// The CRS that a scene's coordinates are shown in: the one that the user has named, or else siteGrid(). It is cached
/// until either changes, since finding a datum shift takes tens of milliseconds.
class SceneGrid {
public:
    void update(const Scene& scene, const Viewport& viewport);
    /// Null if there is none, or if there is a problem().
    const std::shared_ptr<const analysis::MapGrid>& get() const { return grid_; }
    /// Why the coordinate system cannot be used. Otherwise empty.
    const std::string& problem() const { return problem_; }

private:
    /// What the cached grid depends on.
    struct Inputs {
        std::string gridCrs;
        std::shared_ptr<const geo::Site> site;
        /// The files' transforms, which matter only while the site has no projected CRS.
        std::vector<std::pair<std::shared_ptr<const models::BaseTransform>, glm::dmat4>> placements;

        bool operator==(const Inputs&) const = default;
    };

    Inputs inputs_;
    std::shared_ptr<const analysis::MapGrid> grid_;
    std::string problem_;
};

}  // namespace geodrape::scene
