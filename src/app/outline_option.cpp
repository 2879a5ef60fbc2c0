#include "app/outline_option.hpp"

#include <fmt/core.h>

#include <cmath>

namespace geodrape::app {
namespace {

/// Returns null on failure, and stores the error in `failure` unless that holds an earlier one.
std::shared_ptr<const vectors::VectorSource> tryToOpen(scene::Workspace& workspace, const std::string& source,
                                                       const std::string& fallbackCrs, std::exception_ptr& failure) {
    workspace.loader.sources().openVectors(source, false, fallbackCrs);
    workspace.loader.wait(INFINITY);
    // The caller logs the warnings of the reading that it keeps.
    workspace.notices.take();
    std::exception_ptr thrown = workspace.notices.takeFailure();
    if (!thrown) {
        const scene::VectorLayer& layer = workspace.scene.vectors.back();
        if (layer.data) return layer.data;
        thrown = std::make_exception_ptr(InputError(layer.problem));
    }
    if (!failure) failure = thrown;
    return nullptr;
}

bool liesNearSite(const vectors::VectorSource& source, const analysis::MapGrid& grid) {
    return grid.isNearSite(grid.toGrid(source.focus.middle()));
}

}  // namespace

OutlineFile openOutlines(scene::Workspace& workspace, const Options& options, const analysis::MapGrid* grid) {
    const QueryOptions& query = options.query;
    OutlineFile file;
    std::exception_ptr failure;
    std::shared_ptr<const vectors::VectorSource> source =
        tryToOpen(workspace, query.outline, options.placing.crs, failure);
    // Small coordinates with no system pass for degrees, so a file that opens far away is tried again too.
    if (grid != nullptr && options.placing.crs.empty() && (!source || !liesNearSite(*source, *grid))) {
        const auto inGrid = tryToOpen(workspace, query.outline, grid->crs().definition, failure);
        if (inGrid && (!source || liesNearSite(*inGrid, *grid))) {
            source = inGrid;
            file.guess = fmt::format("{} does not say where it lies, and is taken to be in {}, in {}.", source->name,
                                     grid->crs().label(), grid->unitText());
        }
    }
    if (!source) std::rethrow_exception(failure);
    for (const std::string& warning : source->warnings) log(LogLevel::Warning, warning);
    scene::Outlines found = scene::findOutlines(*source, query.nameField);
    for (const std::string& warning : found.warnings) log(LogLevel::Warning, warning);
    file.outlines = std::move(found.all);
    return file;
}

}  // namespace geodrape::app
