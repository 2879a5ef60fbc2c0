#include "scene/loading/input_report.hpp"

#include <algorithm>
#include <cmath>

#include "models/place/footing.hpp"
#include "scene/loading/loader.hpp"
#include "terrain/sources/height_source.hpp"
#include "vectors/sources/map_projector.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape {
namespace {

using SitePointer = std::shared_ptr<const Site>;
using Kind = SourceReport::Kind;

SourceReport startReport(Kind kind, const std::string& source, std::string name, const GeoBox& bounds) {
    return {.kind = kind, .name = std::move(name), .location = withoutSecrets(locationOf(source)), .bounds = bounds};
}

void addRaster(const std::shared_ptr<const RasterFacts>& raster, SourceReport& report) {
    report.format = raster->format;
    report.bounds = raster->bounds;
    report.crs = layerCrsOf(raster);
    report.size = raster->size;
    report.notes = raster->notes;
    report.warnings = raster->warnings;
}

/// Reads every pixel of a raster. Empty if none has data.
std::optional<std::array<double, 2>> measureHeights(const HeightSource& heights, const Progress& progress) {
    const RasterSize size = heights.info.raster->size;
    const size_t columns = (size.width - 1) / heights.tilePx() + 1;
    const size_t rows = (size.height - 1) / heights.tilePx() + 1;
    std::vector<Box> ranges(coreCount());
    parallelFor(columns * rows, [&](size_t index, unsigned worker) {
        progress.throwIfCancelled();
        const TileId tile{heights.maxZoom, static_cast<uint32_t>(index % columns),
                          static_cast<uint32_t>(index / columns)};
        Box range;
        for (const float heightM : std::any_cast<HeightTile>(heights.recipe.make(tile, {}, {}))) {
            if (!std::isnan(heightM)) range.include(glm::dvec3(heightM));
        }
        ranges[worker].include(range);
    });
    Box all;
    for (const Box& range : ranges) all.include(range);
    return all.empty() ? std::nullopt : std::optional(std::array{all.min.z, all.max.z});
}

SourceReport reportElevation(const std::string& source, Services& services, const Site* site, Progress& progress) {
    const std::shared_ptr<const HeightSource> heights = openHeights(source, services.network, site);
    const HeightInfo& info = heights->info;
    SourceReport report = startReport(Kind::Elevation, source, info.name, info.bounds);
    report.resolutionM = heights->resolutionM(info.bounds.middle().latDeg);
    if (!info.raster) {
        const bool isGrid = heights->layout == HeightSource::Layout::Cube;
        report.format = isGrid ? "geodrape grid" : "Height tiles";
        if (!isGrid) report.zooms = {heights->minZoom, heights->maxZoom};
        return report;
    }
    addRaster(info.raster, report);
    if (info.raster->isRemote) return report;
    report.heightsM = measureHeights(*heights, progress);
    if (!report.heightsM) report.warnings.emplace_back("No pixel holds a height that ground can have.");
    return report;
}

SourceReport reportMap(const std::string& source, Services& services, const Site* site) {
    const OpenedMap map = openMap(source, services.feedContext(), site);
    const MapInfo& info = map.feed->info();
    SourceReport report = startReport(Kind::Map, source, info.name, info.bounds);
    if (map.raster) {
        addRaster(map.raster, report);
    } else {
        report.format = "Map tiles";
        report.zooms = {info.minZoom, info.maxZoom};
    }
    return report;
}

SourceReport reportVectors(const std::string& source, const VectorSource& vectors) {
    SourceReport report = startReport(Kind::Vector, source, vectors.name, vectors.focus);
    report.warnings = vectors.warnings;
    if (vectors.tiles) {
        const TileMetadata& facts = vectors.tiles->facts;
        report.format = "Vector tiles";
        report.bounds = facts.bounds.value_or(GeoBox{});
        report.zooms = {facts.minZoom.value_or(0), facts.maxZoom.value_or(0)};
        return report;
    }
    report.format = vectors.format;
    report.bounds = tightBoxAround(*vectors.file);
    report.crs = vectors.crs;
    for (const FeatureTable& table : vectors.file->tables()) report.layers.emplace_back(table.name, table.size());
    for (const auto& crs : vectors.crs) {
        std::ranges::copy_if(crs->shift.notes, std::back_inserter(report.notes),
                             [&](const std::string& note) { return std::ranges::count(report.notes, note) == 0; });
    }
    return report;
}

LayerCrsList layerCrsOf(const InputReport& report) {
    const auto* model = std::get_if<ModelReport>(&report);
    return model != nullptr ? geodrape::layerCrsOf(model->model.placement) : std::get<SourceReport>(report).crs;
}

}  // namespace

std::vector<InputReport> reportInputs(const std::vector<std::string>& paths, const PlacingOptions& placing,
                                      const std::string& columns, Services& services, Progress& progress) {
    const SortedPaths sorted = sortPaths(paths, services.network);
    const OpenContext context{services.cacheDir, progress,
                              [&](const std::string& url) { return services.network.openUrl(url); }};
    OpeningOrder order;
    order.reserve(paths);
    using Reporter = std::function<InputReport(const SitePointer&)>;
    std::vector<std::pair<int, Reporter>> inputs;
    const auto add = [&](const std::string& path, Reporter reporter) {
        inputs.emplace_back(order.rankFor(path), std::move(reporter));
    };
    const auto requests =
        sorted.models.empty() ? std::vector<ModelRequest>() : planModels(sorted.models, placing, columns);
    for (const ModelRequest& request : requests)
        add(request.files.front(), [&](const SitePointer& site) { return reportModel(request, context, site); });
    for (const std::string& path : sorted.terrains)
        add(path, [&](const SitePointer& site) { return reportElevation(path, services, site.get(), progress); });
    for (const std::string& path : sorted.maps)
        add(path, [&](const SitePointer& site) { return reportMap(path, services, site.get()); });
    for (const std::string& path : sorted.vectors) {
        add(path, [&](const SitePointer& site) {
            return reportVectors(path, *openVectors(path, placing.crs, services.network, progress, site.get()).source);
        });
    }
    std::ranges::stable_sort(inputs, {}, &std::pair<int, Reporter>::first);

    std::vector<InputReport> reports(inputs.size());
    openAsOneSite(inputs.size(), [&](size_t index, const SitePointer& site) {
        reports[index] = inputs[index].second(site);
        // A file that was placed by hand says nothing of where the others lie.
        const auto* model = std::get_if<ModelReport>(&reports[index]);
        return model != nullptr && model->model.request.placing.hand ? LayerCrsList() : layerCrsOf(reports[index]);
    });
    return reports;
}

}  // namespace geodrape
