#include "demo/bench_data.hpp"

#include <fmt/core.h>

#include <cmath>

#include "demo/island.hpp"
#include "formats/vector/mvt.hpp"
#include "models/cloud/cloud_index.hpp"
#include "terrain/sources/computed_heights.hpp"

namespace geodrape::demo::bench {
namespace {

constexpr int cityZoom = 14;
constexpr int cityBlocksAcross = 14;

using FeatureAttributes = std::initializer_list<std::pair<std::string_view, std::string>>;

void add(formats::FeatureTable& table, formats::Shape shape, std::initializer_list<glm::dvec2> points,
         FeatureAttributes attributes) {
    table.addPart(points);
    for (const auto& [key, value] : attributes) table.addAttribute(key, value);
    table.endFeature(shape);
}

void addSquare(formats::FeatureTable& table, const glm::dvec2& low, double side, FeatureAttributes attributes) {
    add(table, formats::Shape::Area, {low, low + glm::dvec2(side, 0), low + side, low + glm::dvec2(0, side)},
        attributes);
}

Bytes cityTile(geo::TileId tile) {
    std::array<formats::FeatureTable, 4> layers;
    auto& [streets, names, parks, houses] = layers;
    streets.name = "transportation";
    names.name = "transportation_name";
    parks.name = "landcover";
    houses.name = "building";
    constexpr double cityBlock = 1.0 / cityBlocksAcross;
    for (int i = 0; i < cityBlocksAcross; ++i) {
        const std::string kind = i == 0 ? "primary" : i == cityBlocksAcross / 2 ? "secondary" : "minor";
        if (kind == "minor" && tile.zoom < cityZoom - 1) continue;
        const double at = (i + 0.1) * cityBlock;
        for (formats::FeatureTable* table : {&streets, &names}) {
            add(*table, formats::Shape::Line, {{at, -0.02}, {at, 1.02}},
                {{"class", kind}, {"name", fmt::format("Avenue {}", tile.x % 9 * cityBlocksAcross + i)}});
            add(*table, formats::Shape::Line, {{-0.02, at}, {1.02, at}},
                {{"class", kind}, {"name", fmt::format("Street {}", tile.y % 9 * cityBlocksAcross + i)}});
        }
    }
    for (int i = 0; i < cityBlocksAcross * cityBlocksAcross; ++i) {
        const glm::dvec2 corner = (glm::dvec2(i % cityBlocksAcross, i / cityBlocksAcross) + 0.22) * cityBlock;
        const auto noise = [&](int part) { return island::noise(static_cast<int>(tile.x * 31 + tile.y), i, part); };
        if (noise(9) < 0.1) {
            addSquare(parks, corner, 0.76 * cityBlock, {{"class", "grass"}});
            continue;
        }
        for (int house = 0; house < 9 && tile.zoom == cityZoom; ++house) {
            addSquare(houses, corner + glm::dvec2(house % 3, house / 3) * (0.27 * cityBlock), 0.22 * cityBlock,
                      {{"render_height", fmt::format("{:.0f}", 6 + 18 * noise(house))}});
        }
    }
    return formats::writeMvt(layers);
}

}  // namespace

formats::Image paintMapTile(const geo::TileId& tile) {
    formats::Image image(geo::tileSizePx, geo::tileSizePx);
    const formats::Rgba ground{235, static_cast<uint8_t>(200 + 2 * tile.zoom), 205, 255};
    for (int y = 0; y < geo::tileSizePx; ++y) {
        for (int x = 0; x < geo::tileSizePx; ++x)
            storeLittle(image.pixel(x, y), x % 64 < 4 || y % 64 < 4 ? formats::Rgba{255, 255, 255, 255} : ground);
    }
    return image;
}

std::shared_ptr<const terrain::HeightSource> mountains() {
    const auto heightM = [](double latDeg, double lonDeg) {
        return 1400 + 900 * std::sin(lonDeg * 30) * std::cos(latDeg * 40) +
               260 * std::sin(lonDeg * 170 + latDeg * 130) + 40 * std::sin(lonDeg * 610 - latDeg * 870);
    };
    return terrain::computedHeights(heightM, 14, geo::tileSizePx);
}

std::shared_ptr<const vectors::VectorSource> city() {
    tiles::TileSet tiles{.read = cityTile};
    tiles.facts.minZoom = 0;
    tiles.facts.maxZoom = cityZoom;
    return std::make_shared<vectors::VectorSource>(
        vectors::VectorSource{.name = "generated", .tiles = std::move(tiles)});
}

models::Model makeCloud(size_t points, const models::OpenContext& /*context*/) {
    const int rows = static_cast<int>(std::sqrt(points));
    std::vector<formats::FilePoint> made;
    made.reserve(points);
    for (int i = 0; i < rows * rows; ++i) {
        const glm::dvec2 at =
            ((glm::dvec2(i % rows, i / rows) + glm::dvec2(island::noise(i, 0, 0), island::noise(i, 1, 0))) /
                 (1.0 * rows) -
             0.5) *
            1000.0;
        const glm::ivec2 plot((at + 500.0) / 20.0);
        const double roofM = plot.x % 2 == 0 && plot.y % 2 == 0 ? 25 * island::noise(plot.x, plot.y, 2) : 0;
        made.push_back({.position = {at, 30 + 20 * std::sin(at.x / 90) * std::cos(at.y / 70) + roofM}});
    }
    const formats::CloudHeader header{"generated", made.size()};
    models::IndexedCloud cloud = models::indexPoints(std::move(made), header);
    return models::withPlacing({{"generated"}, std::move(cloud.facts), nullptr, {}, std::move(cloud.tree)},
                               {.origin = site});
}

}  // namespace geodrape::demo::bench
