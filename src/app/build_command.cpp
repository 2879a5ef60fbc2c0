#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "app/commands.hpp"
#include "app/progress_bar.hpp"
#include "app/startup.hpp"
#include "base/text.hpp"
#include "terrain/grid_builder.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/build/map_archive.hpp"
#include "tiles/sources/source_spec.hpp"

namespace geodrape {
namespace {

namespace fs = std::filesystem;

void refuseToOverwriteInput(const Options& options) {
    for (const std::string& source : options.files) {
        std::error_code ignored;
        if (fs::equivalent(locationOf(source), options.outputPath, ignored))
            throw InputError(options.outputPath, "it is one of the inputs; choose another name for the result");
    }
}

BuiltArchive buildGridFile(const Options& options, Services& services, Progress& progress) {
    Terrain terrain{.seaFloor = true};
    for (const std::string& source : options.files) {
        const auto heights = openHeights(source, services.network);
        terrain.inputs.push_back({heights, heights->info.adds});
    }
    return buildGrid(terrain, {options.outputPath, options.build.area, options.build.cellM}, services.feedContext(),
                     progress);
}

BuiltArchive buildTiles(const Options& options, Services& services, Progress& progress) {
    for (const std::string& source : options.files) {
        if (holdsHeights(source, services.network))
            throw InputError(withoutSecrets(source), "it holds heights, which go into a grid: name the result .gdgrid");
    }
    return buildMapArchive(options.files, {options.outputPath, options.build.area, options.build.maxZoom},
                           services.jobs, services.network, progress);
}

}  // namespace

ExitStatus runBuild(const Options& options) {
    const std::string extension = lowerCase(fs::path(options.outputPath).extension().string());
    if (extension != ".gdgrid" && extension != ".pmtiles")
        throw UsageError("name the result .gdgrid for heights, or .pmtiles for a map");
    const bool isGrid = extension == ".gdgrid";
    if (isGrid ? options.build.maxZoom.has_value() : options.build.cellM.has_value())
        throw UsageError("--cell is for a .gdgrid, and --max-zoom for a .pmtiles");
    refuseToOverwriteInput(options);
    Services services(networkOptionsFor(options, storedSettings(options)));
    for (const std::string& source : options.files) refuseToHarvest(source, services.network);

    BuiltArchive built;
    withProgressBar(
        [&](Progress& progress) { built = (isGrid ? buildGridFile : buildTiles)(options, services, progress); });
    printAnswer(fmt::format("{}: {}, {:.1f} MB\n", printable(options.outputPath), built.content,
                            static_cast<double>(built.bytes) / 1e6));
    return Done;
}

}  // namespace geodrape
