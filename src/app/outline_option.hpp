#pragma once

#include "analysis/map_grid.hpp"
#include "app/options.hpp"
#include "scene/tools/outlines.hpp"
#include "scene/workspace.hpp"

namespace geodrape::app {

/// The polygons of the file that `--outline` names.
struct OutlineFile {
    std::vector<scene::Outline> outlines;
    /// Set if the file's coordinate system had to be guessed: a warning that belongs to every answer.
    std::string guess;
};

/// Opens the file of `--outline` as a layer of the scene, and logs what it leaves out. A file with no CRS is read in
/// `--crs`, or else in `grid`, which may be null. Throws InputError.
OutlineFile openOutlines(scene::Workspace& workspace, const Options& options, const analysis::MapGrid* grid);

}  // namespace geodrape::app
