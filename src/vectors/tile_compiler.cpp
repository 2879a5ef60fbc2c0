#include "vectors/tile_compiler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <glm/geometric.hpp>
#include <nlohmann/json.hpp>
#include <set>
#include <unordered_set>

#include "base/jobs.hpp"
#include "formats/tiles/compression.hpp"
#include "formats/tiles/pmtiles.hpp"
#include "formats/tiles/pmtiles_writer.hpp"
#include "formats/vector/mvt.hpp"
#include "vectors/geometry/tessellator.hpp"

namespace geodrape::vectors {
namespace {

using Files = std::span<const std::shared_ptr<const VectorSource>>;

constexpr double mvtExtent = 4096;
/// Enough for a wide line just outside to reach in.
constexpr double mvtBuffer = 64 / mvtExtent;
constexpr double maxCompiledTiles = 4e6;
constexpr double usualTiles = 1e5;
constexpr int finestUsualZoom = 18;
constexpr int zoomOfPoints = 14;
/// Below the last zoom, a tile is divided into cells, and each keeps only one of the features smaller than itself.
constexpr int cellsAcross = 256;

/// About how many tiles of a zoom hold something.
double estimateTiles(Files files, int zoom) {
    const double across = std::ldexp(1.0, zoom);
    double sum = 0;
    for (const auto& file : files) {
        double ofFeatures = 0;
        std::unordered_set<geo::TileId> ofSmall;
        for (const FeatureSet::Entry& entry : file->file->entries()) {
            const formats::FeatureTable& table = file->file->tables()[entry.table];
            const glm::dvec2 size = entry.bounds.size() * across;
            if (size.x + size.y < 1) {
                ofSmall.insert(geo::TileId::containing(entry.bounds.centre(), zoom));
                continue;
            }
            const formats::Shape shape = table.shape(entry.feature);
            for (const formats::FeatureTable::Part& part : table.parts(entry.feature)) {
                const glm::dvec2 own = Rect::around(table.points(part)).size() * across;
                ofFeatures += shape == formats::Shape::Point ? part.pointCount : 1 + own.x + own.y;
                if (shape == formats::Shape::Area)
                    ofFeatures += std::abs(formats::twiceSignedArea(table.points(part))) / 2 * across * across;
            }
        }
        const glm::dvec2 whole = file->file->bounds().size() * across + 1.0;
        sum += std::min(ofFeatures + static_cast<double>(ofSmall.size()), whole.x * whole.y);
    }
    return sum;
}

/// The zoom at which all but the shortest segments are many steps of the grid long.
int chooseMaxZoom(Files files) {
    int zoom = 0;
    for (const auto& file : files) {
        std::vector<double> lengths;
        const auto& entries = file->file->entries();
        for (size_t i = 0; i < entries.size(); i += 1 + entries.size() / 5000) {
            const formats::FeatureTable& table = file->file->tables()[entries[i].table];
            if (table.shape(entries[i].feature) == formats::Shape::Point) zoom = std::max(zoom, zoomOfPoints);
            const auto points = table.points(table.parts(entries[i].feature)[0]);
            for (size_t to = 1; to < points.size(); ++to) lengths.push_back(glm::distance(points[to - 1], points[to]));
        }
        std::erase(lengths, 0.0);
        if (lengths.empty()) continue;
        std::ranges::sort(lengths);
        const double step = std::min(lengths[lengths.size() / 10] / 32, file->file->bounds().longerSide() / 20000);
        zoom = std::max(zoom, static_cast<int>(std::ceil(-std::log2(step * mvtExtent))));
    }
    zoom = std::min(zoom, finestUsualZoom);
    while (zoom > 0 && estimateTiles(files, zoom) > usualTiles) --zoom;
    return zoom;
}

/// MVT allows no self-intersections, and each hole must directly follow its outer ring.
void addPolygon(std::vector<Ring> rings, formats::FeatureTable& into) {
    for (Ring& ring : rings) {
        for (glm::dvec2& point : ring) point = glm::round(point * mvtExtent) / mvtExtent;
    }
    const std::vector<Ring> clean = resolveIntersections(rings).value_or(std::vector<Ring>());
    std::vector<const Ring*> outers;
    for (const Ring& ring : clean) {
        if (formats::twiceSignedArea(ring) > 0) outers.push_back(&ring);
    }
    std::ranges::sort(outers, {}, [](const Ring* ring) { return formats::twiceSignedArea(*ring); });
    std::vector<std::vector<const Ring*>> holes(outers.size());
    for (const Ring& ring : clean) {
        if (formats::twiceSignedArea(ring) >= 0 || outers.empty()) continue;
        const glm::dvec2 point = glm::mix(ring[0], ring[1], 0.5);
        const auto owner = std::find_if(outers.begin(), outers.end() - 1, [&](const Ring* outer) {
            std::vector<double> xs;
            addCrossings(*outer, point.y, xs);
            return std::ranges::count_if(xs, [&](double x) { return x < point.x; }) % 2 == 1;
        });
        holes[owner - outers.begin()].push_back(&ring);
    }
    for (size_t i = 0; i < outers.size(); ++i) {
        into.addPart(*outers[i]);
        for (const Ring* hole : holes[i]) into.addPart(*hole, true);
    }
}

void addClipped(const formats::FeatureTable& table, const FeatureSet::Found& found, double tolerance,
                formats::FeatureTable& into) {
    const formats::Shape shape = table.shape(found.entry->feature);
    std::vector<Ring> rings;
    for (const formats::FeatureTable::Part& part : table.parts(found.entry->feature)) {
        Ring points = found.toRenderTile(table.points(part));
        if (shape == formats::Shape::Area) {
            if (!part.isHole && !rings.empty()) addPolygon(std::exchange(rings, {}), into);
            points = clipRing(std::move(points), Rect::unit(mvtBuffer));
            simplify(points, tolerance);
            if (points.size() >= 3) rings.push_back(std::move(points));
        } else if (shape == formats::Shape::Line) {
            for (Path& path : clipLine(points, Rect::unit(mvtBuffer))) {
                simplify(path, tolerance);
                into.addPart(Ring(path.begin(), path.end()));
            }
        } else {
            std::erase_if(points, [](const glm::dvec2& point) { return !Rect::unit(mvtBuffer).owns(point); });
            if (!points.empty()) into.addPart(points);
        }
    }
    if (!rings.empty()) addPolygon(std::move(rings), into);
}

class TileCompiler {
public:
    explicit TileCompiler(Files files) : files_(files) {
        std::set<std::string> used;
        for (const auto& file : files) {
            for (const formats::FeatureTable& table : file->file->tables()) {
                const std::string stem = table.name.empty() ? "layer" : table.name;
                std::string name = stem;
                for (int count = 2; !used.insert(name).second; ++count) name = fmt::format("{}_{}", stem, count);
                names_[&table] = name;
            }
        }
    }

    /// Encodes one tile, and also returns whether its children may hold features.
    std::pair<Bytes, bool> cut(geo::TileId tile, bool isLast) const {
        std::vector<formats::FeatureTable> layers;
        bool hasAny = false;
        for (const auto& file : files_) {
            std::vector<FeatureSet::Found> all = file->file->find(tile, Rect::unit(mvtBuffer), true);
            std::ranges::sort(all, {}, [](const auto& one) { return std::pair(one.entry->table, one.entry->feature); });
            std::vector<bool> taken;
            for (size_t i = 0; i < all.size(); ++i) {
                const formats::FeatureTable& table = file->file->tables()[all[i].entry->table];
                if (i == 0 || all[i].entry->table != all[i - 1].entry->table) {
                    layers.emplace_back().name = names_.at(&table);
                    layers.back().keys = table.keys;
                    taken.assign(cellsAcross * cellsAcross, false);
                }
                hasAny |= add(table, all[i], isLast, taken, layers.back());
            }
        }
        return {formats::writeMvt(layers, static_cast<uint32_t>(mvtExtent)), hasAny};
    }

    std::string describeLayers() const {
        nlohmann::json layers = nlohmann::json::array();
        for (const auto& file : files_) {
            for (const formats::FeatureTable& table : file->file->tables()) {
                std::vector<formats::ValueKind> kinds(table.keys.size());
                for (size_t feature = 0; feature < table.size(); ++feature) {
                    for (const formats::FeatureTable::Tag& tag : table.tags(feature))
                        kinds[tag.key] = table.kind(tag.value);
                }
                nlohmann::json fields = nlohmann::json::object();
                for (size_t key = 0; key < kinds.size(); ++key) {
                    fields[table.keys[key]] =
                        std::array{"String", "Number", "Boolean"}[static_cast<size_t>(kinds[key])];
                }
                layers.push_back({{"id", names_.at(&table)}, {"fields", fields}});
            }
        }
        return nlohmann::json{{"vector_layers", layers}}.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    }

private:
    /// Returns whether any of the feature lies in the tile.
    static bool add(const formats::FeatureTable& table, const FeatureSet::Found& found, bool isLast,
                    std::vector<bool>& taken, formats::FeatureTable& into) {
        const size_t feature = found.entry->feature;
        const formats::Shape shape = table.shape(feature);
        const Rect bounds = found.toRenderTile(found.entry->bounds);
        const bool isSmall = !isLast && bounds.longerSide() * cellsAcross < 1;
        if (isSmall) {
            const glm::ivec2 cell = glm::clamp(glm::ivec2(bounds.centre() * double{cellsAcross}), 0, cellsAcross - 1);
            if (taken[cell.y * cellsAcross + cell.x]) return true;
            taken[cell.y * cellsAcross + cell.x] = true;
        }
        constexpr double minFeatureSide = 8 / mvtExtent;
        if (!isLast && shape != formats::Shape::Point && bounds.longerSide() < minFeatureSide) {
            // Rounding would leave nothing of it.
            const glm::dvec2 at = bounds.min;
            into.addPart(std::array{at, at + glm::dvec2(minFeatureSide, 0), at + minFeatureSide,
                                    at + glm::dvec2(0, minFeatureSide)});
        } else {
            addClipped(table, found, (isLast ? 0.25 : 1) / mvtExtent, into);
        }
        for (const formats::FeatureTable::Tag& tag : table.tags(feature)) {
            into.addTag({tag.key, into.addValue(table.text(tag.value), table.kind(tag.value))});
        }
        // A sliver may be too thin for this zoom, and not for the next.
        return into.endFeature(shape) || bounds.longerSide() < 2;
    }

    Files files_;
    std::map<const formats::FeatureTable*, std::string> names_;
};

formats::TileMetadata describe(Files files) {
    formats::TileMetadata facts{.name = files[0]->name, .bounds = files[0]->focus, .isVector = true};
    for (const auto& file : files) {
        facts.bounds = facts.bounds->joinedWith(file->focus);
        if (facts.credit.find(file->credit) == std::string::npos)
            facts.credit += (facts.credit.empty() ? "" : "; ") + file->credit;
    }
    return facts;
}

}  // namespace

CompiledVectors compileVectors(Files files, const std::filesystem::path& path, std::optional<int> maxZoom,
                               Progress& progress) {
    CompiledVectors made;
    made.maxZoom = maxZoom ? *maxZoom : chooseMaxZoom(files);
    const double expected = estimateTiles(files, made.maxZoom);
    if (expected > maxCompiledTiles) {
        throw InputError(path.string(),
                         fmt::format("zoom {} would take about {:.0f} million tiles, and the limit is 4 million",
                                     made.maxZoom, expected / 1e6));
    }
    const TileCompiler compiler(files);
    formats::PmtilesWriter writer(path, formats::PmtilesContent::VectorTiles, true);
    std::vector<geo::TileId> tiles{{}};
    for (int zoom = 0; zoom <= made.maxZoom; ++zoom) {
        std::vector<geo::TileId> children;
        std::ranges::sort(tiles, {}, formats::pmtilesId);
        constexpr size_t batch = 256;
        for (size_t first = 0; first < tiles.size(); first += batch) {
            progress.report(
                "Tiling", (zoom + static_cast<double>(first) / static_cast<double>(tiles.size())) / (made.maxZoom + 1));
            std::vector<std::pair<Bytes, bool>> cut(std::min(batch, tiles.size() - first));
            parallelFor(cut.size(), [&](size_t i, unsigned) {
                cut[i] = compiler.cut(tiles[first + i], zoom == made.maxZoom);
                if (!cut[i].first.empty()) cut[i].first = formats::compressGzip(cut[i].first);
            });
            for (size_t i = 0; i < cut.size(); ++i) {
                if (!cut[i].first.empty()) writer.add(tiles[first + i], cut[i].first);
                for (unsigned quadrant = 0; cut[i].second && quadrant < 4; ++quadrant)
                    children.push_back(tiles[first + i].child(quadrant));
            }
        }
        tiles = std::move(children);
    }
    if (writer.tileCount() == 0) throw InputError(path.string(), "every feature is too small for these zooms");
    for (const auto& file : files) made.features += file->file->entries().size();
    made.tiles = writer.tileCount();
    made.bytes = writer.finish(describe(files), compiler.describeLayers());
    return made;
}

}  // namespace geodrape::vectors
