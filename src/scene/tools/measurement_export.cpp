#include "scene/tools/measurement_export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "analysis/map_grid.hpp"
#include "analysis/measurement_table.hpp"
#include "base/atomic_file.hpp"
#include "base/text.hpp"
#include "formats/registry/format_registry.hpp"
#include "vectors/geopackage_writer.hpp"

namespace geodrape::scene {
namespace {

bool isGeoPackage(const std::filesystem::path& path) {
    return formats::formatByExtension(path.string()).writer == formats::Writer::GeoPackage;
}

}  // namespace

std::string measurementName(const Scene& scene, size_t index) {
    const MeasurementItem& item = scene.measurements.at(index);
    if (!trimmed(item.name).empty()) return printable(item.name);
    return fmt::format("{} {}", analysis::factsOf(item.measurement.kind).title, index + 1);
}

bool isMeasurementFile(const std::filesystem::path& path) {
    return isGeoPackage(path) || formats::formatByExtension(path.string()).writer == formats::Writer::Csv;
}

void exportMeasurements(const std::filesystem::path& path, std::span<const analysis::NamedAnswer> answers,
                        const analysis::MapGrid* grid, bool feet) {
    // A grid cannot hold what lies on the far side of the Earth, and a file has one system.
    const auto isBeyondGrid = [&](const analysis::NamedAnswer& named) {
        return !named.asked.points.empty() && !grid->covers(named.asked.points.front());
    };
    if (grid != nullptr && grid->isProjected() && std::ranges::any_of(answers, isBeyondGrid)) grid = nullptr;
    if (!isGeoPackage(path))
        return writeFileAtomically(path, asBytes(analysis::tableCsv(analysis::measurementTable(answers, grid, feet))));

    std::vector<vectors::GeoPackageLayer> layers;
    for (const auto& [shape, name] : {std::pair(formats::Shape::Area, "polygons"),
                                      {formats::Shape::Line, "lines"},
                                      {formats::Shape::Point, "points"}}) {
        std::vector<analysis::NamedAnswer> alike;
        for (const analysis::NamedAnswer& named : answers) {
            if (analysis::shapeOf(named.asked.kind) == shape) alike.push_back(named);
        }
        if (!alike.empty()) layers.push_back({name, shape, analysis::measurementTable(alike, grid, feet)});
    }
    vectors::writeGeoPackage(path, grid != nullptr ? grid->crs().definition : "EPSG:4326", layers);
}

}  // namespace geodrape::scene
