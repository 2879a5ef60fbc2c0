#pragma once

#include "analysis/map_grid.hpp"
#include "scene/scene.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// The site's own grid: its coordinate system if that is projected, or else the local grid of the first file that has
/// one. Null if there is neither. Throws InputError.
std::shared_ptr<const analysis::MapGrid> siteGrid(const Scene& scene);

/// The grid that `--in` names, for work near the site, or else near `coordinates` if they are given.
/// Throws InputError.
std::shared_ptr<const analysis::MapGrid> namedGrid(const std::string& crs, const Scene& scene, const Viewport& viewport,
                                                   const std::optional<glm::dvec3>& coordinates = {});

/// The grid that a scene's places are shown in: the one that the user has named, or else the site's. It is kept until
/// either changes, since finding a datum shift takes tens of milliseconds.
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
