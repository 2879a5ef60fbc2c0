#include "analysis/raster_export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "analysis/sampling.hpp"
#include "tiles/sources/raster/geotiff_writer.hpp"

namespace geodrape::analysis {

void writeViewshed(const std::filesystem::path& path, const Viewshed& viewshed) {
    const SiteGrid& grid = viewshed.grid;
    const geo::Geodetic& eye = grid.plan.middle();
    const double halfM = grid.side() * grid.cellM / 2;
    const tiles::GeoTiffLayout layout{
        {grid.side(), grid.side()},
        fmt::format("+proj=aeqd +lat_0={:.10f} +lon_0={:.10f} +datum=WGS84 +units=m", eye.latDeg, eye.lonDeg),
        {-halfM, halfM},
        glm::dvec2(grid.cellM),
        Viewshed::noData};
    tiles::writeGeoTiff(path, layout, ByteSpan(viewshed.cells));
}

Answer writeTerrain(const std::filesystem::path& path, const geo::GeoBox& area, std::optional<double> cellM,
                    World& world, Progress& progress, CloudSurface surface) {
    constexpr double mostPixels = 64e6;
    constexpr double mostUnaskedPixels = 16e6;
    constexpr float noData = -32768;
    const double degreeM = geo::equatorLengthM / 360;
    const glm::dvec2 spanDeg(area.widthDeg(), area.northDeg - area.southDeg);
    const glm::dvec2 spanM = spanDeg * degreeM * glm::dvec2(std::cos(geo::toRadians(area.middle().latDeg)), 1);
    world.setCloudSurface(surface);
    const double finestM = world.finestM(area);
    if (std::isinf(finestM)) throw InputError(path.string(), "the terrain has no heights there");
    const double pixelM = cellM.value_or(std::max(finestM, std::sqrt(spanM.x * spanM.y / mostUnaskedPixels)));
    // A source in degrees has pixels that are narrower than they are high.
    const double narrowing = cellM ? 1 : std::sqrt(std::cos(geo::toRadians(area.middle().latDeg)));
    const glm::dvec2 size = glm::max(glm::ceil(spanM / pixelM / glm::dvec2(std::max(narrowing, 0.3), 1)), 1.0);
    if (size.x * size.y > mostPixels) {
        throw InputError(path.string(),
                         fmt::format("it would have {:.0f} million pixels, and the limit is {:.0f} million",
                                     size.x * size.y / 1e6, mostPixels / 1e6));
    }

    const tiles::GeoTiffLayout layout{size, "EPSG:4326", {area.westDeg, area.northDeg}, spanDeg / size, noData};
    const auto count = static_cast<size_t>(size.x * size.y);
    std::vector<float> heightsM;
    heightsM.reserve(count);
    SourceTally tally;
    while (heightsM.size() < count) {
        progress.report("Reading heights", static_cast<double>(heightsM.size()) / static_cast<double>(count));
        std::vector<geo::Geodetic> places;
        for (size_t i = heightsM.size(); i < count && places.size() < samplesPerBatch; ++i) {
            const glm::dvec2 offset = (glm::dvec2(i % layout.size.x, i / layout.size.x) + 0.5) * layout.pixel;
            places.push_back({area.northDeg - offset.y, std::remainder(area.westDeg + offset.x, 360)});
        }
        for (const SurfaceHeight& height : world.surfaceAt(places, pixelM / 2)) {
            heightsM.push_back(std::isnan(height.heightM) ? noData : static_cast<float>(height.heightM));
            tally.add(height);
        }
    }
    if (!world.problems().empty())
        throw InputError(path.string(), "it would be incomplete: " + world.problems().front());
    if (tally.coveredShare() == 0) throw InputError(path.string(), "the terrain has no heights there");
    tiles::writeGeoTiff(path, layout, std::span<const float>(heightsM));
    Answer written{.figures = {{"cell", "Cell", pixelM, Figure::Unit::Length},
                               {"covered", "With heights", tally.coveredShare(), Figure::Unit::Share}}};
    world.describe(tally, {"the area", "is written as no data", pixelM}, written);
    return written;
}

}  // namespace geodrape::analysis
