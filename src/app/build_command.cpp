#include <fmt/core.h>

#include <algorithm>

#include "app/commands.hpp"
#include "app/progress_bar.hpp"
#include "app/startup.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"
#include "scene/inputs.hpp"
#include "terrain/grid_builder.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/build/map_archive.hpp"
#include "tiles/sources/raster/raster_facts.hpp"
#include "tiles/sources/source_spec.hpp"
#include "vectors/tile_compiler.hpp"

namespace geodrape::app {
namespace {

tiles::BuiltArchive buildGridFile(const Options& options, scene::Services& services, Progress& progress) {
    terrain::Terrain terrain{.seaFloor = true};
    terrain.inputs.resize(options.files.size());
    geo::openAsOneSite(options.files.size(), [&](size_t index, const std::shared_ptr<const geo::Site>& site) {
        const auto heights = terrain::openHeights(options.files[index], services.network, site.get());
        const bool isFirstTime = !terrain.inputs[index].source;
        terrain.inputs[index] = {heights, heights->info.adds};
        if (const auto& raster = heights->info.raster; raster && isFirstTime) {
            for (const std::string& warning : raster->warnings)
                log(LogLevel::Warning, heights->info.name + ": " + warning);
        }
        return tiles::layerCrsOf(heights->info.raster);
    });
    return terrain::buildGrid(terrain, {options.outputPath, options.build.area, options.build.cellM},
                              services.tileSourceContext(), progress);
}

tiles::BuiltArchive buildVectorTiles(const Options& options, scene::Services& services, Progress& progress) {
    if (options.build.area) throw UsageError("--area is for heights and maps; vector files are compiled whole");
    std::vector<std::shared_ptr<const vectors::VectorSource>> files(options.files.size());
    geo::openAsOneSite(files.size(), [&](size_t index, const std::shared_ptr<const geo::Site>& site) {
        const std::string& source = options.files[index];
        files[index] = vectors::openVectors(source, options.placing.crs, services.network, progress, site.get()).source;
        if (files[index]->tiles) throw InputError(tiles::withoutSecrets(source), "it is vector tiles already");
        return files[index]->crs;
    });
    for (const auto& file : files) {
        for (const std::string& warning : file->warnings) log(LogLevel::Warning, warning);
    }
    const vectors::CompiledVectors made =
        vectors::compileVectors(files, options.outputPath, options.build.maxZoom, progress);
    return {
        .content = fmt::format("{} features in {} vector tiles, zoom 0 to {}", made.features, made.tiles, made.maxZoom),
        .bytes = made.bytes};
}

/// A table of points is vectors here, since a cloud needs no compiling.
bool isVectors(const std::string& source) {
    const formats::FileFormat& named = formats::formatByExtension(tiles::locationOf(source));
    return vectors::looksLikeVectors(source) ||
           (named.mayHold(formats::DataKind::Cloud) && named.mayHold(formats::DataKind::Vector));
}

tiles::BuiltArchive buildTiles(const Options& options, scene::Services& services, Progress& progress) {
    if (std::ranges::any_of(options.files, isVectors)) return buildVectorTiles(options, services, progress);
    for (const std::string& source : options.files) {
        if (terrain::holdsHeights(source, services.network))
            throw InputError(tiles::withoutSecrets(source),
                             "it holds heights, which go into a grid: name the result .gdgrid");
    }
    return tiles::buildMapArchive(options.files, {options.outputPath, options.build.area, options.build.maxZoom},
                                  services.jobs, services.network, progress);
}

}  // namespace

ExitStatus runBuild(const Options& options) {
    const formats::Writer writer = formats::formatByExtension(options.outputPath.string()).writer;
    if (writer != formats::Writer::Grid && writer != formats::Writer::TileArchive)
        throw UsageError("name the result .gdgrid for heights, or .pmtiles for a map or for vectors");
    const bool isGrid = writer == formats::Writer::Grid;
    if (isGrid ? options.build.maxZoom.has_value() : options.build.cellM.has_value())
        throw UsageError("--cell is for a .gdgrid, and --max-zoom for a .pmtiles");
    scene::refuseToOverwrite(options.outputPath, options.files);
    scene::Services services(networkOptionsFor(options, storedSettings(options)));
    for (const std::string& source : options.files) {
        // That check opens the source as a map, so it is skipped for vectors. Vector tiles are refused later anyway.
        if (isGrid || !isVectors(source)) tiles::refuseBulkDownload(source, services.network);
    }

    tiles::BuiltArchive built;
    withProgressBar(
        [&](Progress& progress) { built = (isGrid ? buildGridFile : buildTiles)(options, services, progress); });
    printAnswer(fmt::format("{}: {}, {:.1f} MB\n", printable(options.outputPath.string()), built.content,
                            static_cast<double>(built.bytes) / 1e6));
    return Done;
}

}  // namespace geodrape::app
