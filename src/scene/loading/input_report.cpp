#include "scene/loading/input_report.hpp"

#include <algorithm>
#include <cmath>

#include "models/place/base_transform.hpp"
#include "scene/loading/opening_order.hpp"
#include "scene/loading/sorted_paths.hpp"
#include "scene/loading/stored_site.hpp"
#include "scene/project/key_ring.hpp"
#include "terrain/sources/height_source.hpp"
#include "vectors/sources/map_projector.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {
namespace {

using SitePointer = std::shared_ptr<const geo::Site>;
using Kind = SourceReport::Kind;

SourceReport startReport(Kind kind, const std::string& source, std::string name, const geo::GeoBox& bounds) {
    return {.kind = kind,
            .name = std::move(name),
            .location = tiles::withoutSecrets(tiles::locationOf(source)),
            .bounds = bounds};
}

void addRaster(const std::shared_ptr<const tiles::RasterFacts>& raster, SourceReport& report) {
    report.format = raster->format;
    report.bounds = raster->bounds;
    report.crs = layerCrsOf(raster);
    report.size = raster->size;
    report.notes = raster->notes;
    report.warnings = raster->warnings;
}

/// Reads every pixel of a raster. Empty if none has data.
std::optional<std::array<double, 2>> measureHeights(const terrain::HeightSource& heights, const Progress& progress) {
    const tiles::RasterSize size = heights.info.raster->size;
    const size_t columns = (size.width - 1) / heights.tilePx() + 1;
    const size_t rows = (size.height - 1) / heights.tilePx() + 1;
    std::vector<geo::Box> ranges(coreCount());
    parallelFor(columns * rows, [&](size_t index, unsigned worker) {
        progress.throwIfCancelled();
        const geo::TileId tile{heights.maxZoom, static_cast<uint32_t>(index % columns),
                               static_cast<uint32_t>(index / columns)};
        geo::Box range;
        const terrain::HeightTile decoded = heights.decoder.decode(tile, {}, {}).value_or(terrain::HeightTile());
        for (const float heightM : decoded) {
            if (!std::isnan(heightM)) range.include(glm::dvec3(heightM));
        }
        ranges[worker].include(range);
    });
    geo::Box all;
    for (const geo::Box& range : ranges) all.include(range);
    return all.empty() ? std::nullopt : std::optional(std::array{all.min.z, all.max.z});
}

SourceReport reportElevation(const std::string& source, Services& services, const geo::Site* site, Progress& progress) {
    const std::shared_ptr<const terrain::HeightSource> heights = terrain::openHeights(source, services.network, site);
    const terrain::HeightInfo& info = heights->info;
    SourceReport report = startReport(Kind::Elevation, source, info.name, info.bounds);
    report.resolutionM = heights->resolutionM(info.bounds.middle().latDeg);
    if (!info.raster) {
        const bool isGrid = heights->layout == terrain::HeightSource::Layout::Cube;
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

SourceReport reportMap(const std::string& source, Services& services, const geo::Site* site) {
    const tiles::OpenedMap map = tiles::openMap(source, services.tileSourceContext(), site);
    const tiles::MapInfo& info = map.tileSource->info();
    SourceReport report = startReport(Kind::Map, source, info.name, info.bounds);
    if (map.raster) {
        addRaster(map.raster, report);
    } else {
        report.format = "Map tiles";
        report.zooms = {info.minZoom, info.maxZoom};
    }
    return report;
}

SourceReport reportVectors(const std::string& source, const vectors::VectorSource& vectors) {
    SourceReport report = startReport(Kind::Vector, source, vectors.name, vectors.focus);
    report.warnings = vectors.warnings;
    if (vectors.tiles) {
        const formats::TileMetadata& facts = vectors.tiles->facts;
        report.format = "Vector tiles";
        report.bounds = facts.bounds.value_or(geo::GeoBox{});
        report.zooms = {facts.minZoom.value_or(0), facts.maxZoom.value_or(0)};
        return report;
    }
    report.format = vectors.format;
    report.bounds = vectors::tightBoxAround(*vectors.file);
    report.crs = vectors.crs;
    for (const formats::FeatureTable& table : vectors.file->tables())
        report.layers.emplace_back(table.name, table.size());
    for (const auto& crs : vectors.crs) {
        std::ranges::copy_if(crs->shift.notes, std::back_inserter(report.notes),
                             [&](const std::string& note) { return std::ranges::count(report.notes, note) == 0; });
    }
    return report;
}

/// The systems that an input contributes to the site. A file that was placed by hand contributes none.
geo::LayerCrsList siteSystemsOf(const InputReport& report) {
    const auto* file = std::get_if<models::ModelReport>(&report);
    if (file == nullptr) return std::get<SourceReport>(report).crs;
    return file->model.request.placing.hand ? geo::LayerCrsList() : layerCrsOf(file->model.placement);
}

/// The inputs to report on, each with its rank in the order of opening.
class ReportedInputs {
public:
    ReportedInputs(Services& services, Progress& progress) : services_(services), progress_(progress) {}

    void addProject(const Project& project) {
        storedSite_ = project.site;
        for (const ProjectFile& file : project.files) {
            if (!file.demo) addModel(order_.nextRank(), {file.name, file.paths, file.placing, file.columns});
        }
        for (const ProjectLayer& layer : project.terrains)
            addSource(order_.nextRank(), Kind::Elevation, layer.source());
        for (const ProjectLayer& layer : project.maps) {
            if (layer.location != demoMapSource) addSource(order_.nextRank(), Kind::Map, layer.source());
        }
        for (const ProjectLayer& layer : project.vectors)
            addSource(order_.nextRank(), Kind::Vector, layer.source(), layer.fallbackCrs);
    }

    void addPaths(const std::vector<std::string>& paths, const models::PlacingOptions& placing,
                  const std::string& columns) {
        order_.reserve(paths);
        const SortedPaths sorted = sortPaths(paths, services_.network);
        for (const models::ModelRequest& request : models::planModels(sorted.models, placing, columns))
            addModel(order_.rankFor(request.files.front()), request);
        for (const std::string& path : sorted.terrains) addSource(order_.rankFor(path), Kind::Elevation, path);
        for (const std::string& path : sorted.maps) addSource(order_.rankFor(path), Kind::Map, path);
        for (const std::string& path : sorted.vectors) addSource(order_.rankFor(path), Kind::Vector, path, placing.crs);
    }

    std::vector<InputReport> report() {
        std::ranges::stable_sort(reporters_, {}, &std::pair<int, Reporter>::first);
        std::vector<InputReport> reports(reporters_.size());
        const size_t stored = storedSite_.size();
        geo::openAsOneSite(stored + reports.size(), [&](size_t index, const SitePointer& site) {
            if (index < stored) return layerCrsOf(storedSite_[index]);
            return siteSystemsOf(reports[index - stored] = reporters_[index - stored].second(site));
        });
        return reports;
    }

private:
    using Reporter = std::function<InputReport(const SitePointer&)>;

    void addModel(int rank, const models::ModelRequest& request) {
        reporters_.emplace_back(rank, [this, request](const SitePointer& site) {
            requireKey(request.files.front());
            const auto openUrl = [this](const std::string& url) { return services_.network.openUrl(url); };
            return models::reportModel(request, {services_.cacheDir, progress_, openUrl}, site);
        });
    }

    void addSource(int rank, Kind kind, const std::string& source, const std::string& fallbackCrs = {}) {
        reporters_.emplace_back(rank, [=, this](const SitePointer& site) {
            requireKey(source);
            if (kind == Kind::Elevation) return reportElevation(source, services_, site.get(), progress_);
            if (kind == Kind::Map) return reportMap(source, services_, site.get());
            const vectors::OpenedVectors opened =
                vectors::openVectors(source, fallbackCrs, services_.network, progress_, site.get());
            return reportVectors(source, *opened.source);
        });
    }

    Services& services_;
    Progress& progress_;
    OpeningOrder order_;
    std::vector<ProjectSite> storedSite_;
    std::vector<std::pair<int, Reporter>> reporters_;
};

}  // namespace

std::vector<InputReport> reportInputs(const Project* project, const std::vector<std::string>& paths,
                                      const models::PlacingOptions& placing, const std::string& columns,
                                      Services& services, Progress& progress) {
    ReportedInputs inputs(services, progress);
    if (project != nullptr) inputs.addProject(*project);
    inputs.addPaths(paths, placing, columns);
    return inputs.report();
}

}  // namespace geodrape::scene
