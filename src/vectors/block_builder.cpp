#include "vectors/block_builder.hpp"

#include <algorithm>

#include "vectors/geometry/block_painter.hpp"
#include "vectors/geometry/buildings.hpp"
#include "vectors/geometry/specks.hpp"
#include "vectors/geometry/tessellator.hpp"
#include "vectors/labels/label_finder.hpp"

namespace geodrape {
namespace {

constexpr double pixel = 1 / widestBlockPx;
constexpr double tolerance = 0.35 * pixel;
/// A line this far outside may still reach in with its width, which perspective stretches.
constexpr double lineMargin = 0.125;
constexpr double fillMargin = 4 * pixel;
/// Beyond this count, the smallest features go into the coverage raster.
constexpr size_t mostPlainFeatures = 3000;
constexpr size_t mostFeatures = 40000;
/// In a half-full render tile, a smaller area shows as little more than its outline, and is rasterised too.
constexpr double smallestInCrowd = 10 * pixel;

struct Taken {
    FeatureSet::Found found;
    uint16_t styleClass;
    /// The feature's longer side, in render tile widths. For points it is a hash, which thins them evenly.
    double size;
};

class BlockBuilder {
public:
    BlockBuilder(const FeatureSet& features, bool isFile, TileId tile, const VectorStyle& style)
        : features_(features),
          isFile_(isFile),
          style_(style),
          backdrop_(findBackdrop(style, features.tables())),
          classifiers_(makeClassifiers(style, features.tables(), backdrop_.has_value())),
          distanceM_(nearestDistanceM(tile)),
          block_{tile} {}

    VectorBlock build(Typesetter& typesetter) {
        addBackdrop();
        const std::vector<FeatureSet::Found> found = features_.find(block_.tile, Rect::unit(lineMargin), isFile_);
        std::vector<Taken> plain;
        std::vector<Taken> styled;
        for (const FeatureSet::Found& one : found) take(one, plain, styled);
        addLargest(plain, mostPlainFeatures);
        addLargest(styled, mostFeatures);
        painter_.paint(block_);
        specks_.addTriangles(block_.fills);
        block_.labels =
            findLabels({features_, found, classifiers_, style_, block_.tile, distanceM_, isFile_}, typesetter);
        const auto shrink = [](auto&... values) { (values.shrink_to_fit(), ...); };
        shrink(block_.fills, block_.fringes, block_.strokes, block_.veils, block_.walls, block_.buildings);
        return std::move(block_);
    }

private:
    const FeatureTable& tableOf(const Taken& taken) const { return features_.tables()[taken.found.entry->table]; }

    void addBackdrop() {
        // An empty tile gets the last backdrop class, which has the fewest conditions.
        uint16_t last = 0;
        for (size_t i = 0; i < style_.classes.size(); ++i) {
            if (style_.classes[i].isBackdrop) last = static_cast<uint16_t>(i);
        }
        block_.hasBackdrop = backdrop_.has_value();
        addRectangle(Rect::unit(fillMargin), {{}, inkOf(backdrop_.value_or(last), InkRole::Fill), 0}, block_.fills);
    }

    void take(const FeatureSet::Found& found, std::vector<Taken>& plain, std::vector<Taken>& styled) const {
        const FeatureSet::Entry& entry = *found.entry;
        const std::optional<uint16_t> index = classifiers_[entry.table].classOf(entry.feature);
        if (!index || distanceM_ >= style_.classes[*index].showing.withinM) return;
        const Shape shape = features_.tables()[entry.table].shape(entry.feature);
        Taken taken{found, *index, entry.bounds.longerSide() * found.toBlock.scale};
        if (shape == Shape::Point) taken.size += pixel * (3 + (entry.feature * 2654435761U >> 16U) / 65536.0);
        if (isFile_ || style_.classes[*index].selector.isPlain) {
            plain.push_back(taken);
        } else if (shape != Shape::Area || taken.size > pixel) {
            styled.push_back(taken);
        }
    }

    void addLargest(std::vector<Taken>& all, size_t most) {
        if (all.size() > most)
            std::ranges::nth_element(all, all.begin() + static_cast<ptrdiff_t>(most), std::greater(), &Taken::size);
        const double smallestArea = all.size() > most / 2 ? smallestInCrowd : pixel;
        for (size_t i = 0; i < all.size(); ++i) {
            const Taken& taken = all[i];
            const FeatureSet::Entry& entry = *taken.found.entry;
            const Classifier& classifier = classifiers_[entry.table];
            const StyleClass& style = style_.classes[taken.styleClass];
            const Look look{taken.styleClass, style, classifier.ownLookOf(entry.feature, style),
                            classifier.levelOf(entry.feature), uint64_t{entry.table} << 32U | entry.feature};
            const Shape shape = tableOf(taken).shape(entry.feature);
            if (i >= most || (shape == Shape::Area && taken.size < smallestArea)) {
                addSpecks(taken, look, shape);
            } else if (shape == Shape::Area) {
                addPolygons(taken, look);
            } else {
                addLinesOrDots(taken, look, shape);
            }
        }
    }

    void addSpecks(const Taken& taken, const Look& look, Shape shape) {
        const std::optional<Pen> pen = BlockPainter::speckPen(look, shape);
        if (!pen) return;
        const FeatureSet::Entry& entry = *taken.found.entry;
        if (shape == Shape::Area && taken.size < smallestInCrowd) {
            // Includes the outline's width, so that dense features look as heavy as at the next finer zoom.
            const double outline = pen->ink == inkOf(look.index, InkRole::Line) ? pixel : 0;
            return specks_.addBox(taken.found.toBlock(entry.bounds).grown(outline), *pen);
        }
        if (entry.bounds.longerSide() * taken.found.toBlock.scale * Specks::cellsAcross < 1) {
            return specks_.addPoint(taken.found.toBlock(entry.bounds.centre()), *pen);
        }
        for (const FeatureTable::Part& part : tableOf(taken).parts(entry.feature)) {
            Ring points = taken.found.toBlock(tableOf(taken).points(part));
            if (shape == Shape::Area) points.push_back(points.front());
            if (shape != Shape::Point) specks_.addLine(points, *pen);
            for (size_t i = 0; shape == Shape::Point && i < points.size(); ++i) specks_.addPoint(points[i], *pen);
        }
    }

    static void addPaths(std::span<const glm::dvec2> line, double margin, std::vector<Path>& paths) {
        for (Path& path : clipLine(line, Rect::unit(margin))) {
            simplify(path, tolerance);
            paths.push_back(std::move(path));
        }
    }

    void addLinesOrDots(const Taken& taken, const Look& look, Shape shape) {
        std::vector<Path> paths;
        std::vector<glm::dvec2> dots;
        for (const FeatureTable::Part& part : tableOf(taken).parts(taken.found.entry->feature)) {
            const Ring points = taken.found.toBlock(tableOf(taken).points(part));
            if (shape == Shape::Line) addPaths(points, look.style.liesFlat ? lineMargin / 2 : lineMargin, paths);
            for (size_t i = 0; shape == Shape::Point && i < points.size(); ++i) {
                if (!Rect::unit(lineMargin).owns(points[i])) continue;
                if (++dotCount_ <= mostPlainFeatures) {
                    dots.push_back(points[i]);
                } else if (const auto pen = BlockPainter::speckPen(look, shape)) {
                    specks_.addPoint(points[i], *pen);
                }
            }
        }
        if (!paths.empty()) painter_.addLines(look, std::move(paths));
        if (!dots.empty()) painter_.addDots(look, std::move(dots));
    }

    /// Adds a ring's outline, except where the ring only follows the edge of its source tile or of the map.
    void addEdges(std::span<const glm::dvec2> ring, const FeatureSet::Mapping& toBlock, double margin,
                  std::vector<Path>& edges) const {
        const auto isCut = [this](double from, double to) {
            const bool isOnEdge = std::abs(to) < 1e-9 || std::abs(to - 1) < 1e-9;
            return std::abs(from - to) < 1e-9 && (isOnEdge || (!isFile_ && (to < 0 || to > 1)));
        };
        Ring run{toBlock(ring.back())};
        glm::dvec2 from = ring.back();
        for (const glm::dvec2& to : ring) {
            if (from != to && (isCut(from.x, to.x) || isCut(from.y, to.y)))
                addPaths(std::exchange(run, {}), margin, edges);
            run.push_back(toBlock(to));
            from = to;
        }
        addPaths(run, margin, edges);
    }

    void addPolygons(const Taken& taken, const Look& look) {
        const FeatureTable& table = tableOf(taken);
        const auto parts = table.parts(taken.found.entry->feature);
        const bool hasOutline = look.style.colour && !look.style.walls;
        const Rect cut = Rect::unit(look.style.walls ? tolerance : fillMargin);
        for (size_t next = 0; next < parts.size();) {
            const Rect whole = Rect::around(table.points(parts[next]));
            std::vector<Ring> rings;
            std::vector<Path> edges;
            do {
                const auto points = table.points(parts[next++]);
                const Rect bounds = taken.found.toBlock(Rect::around(points));
                if (!bounds.overlaps(Rect::unit(lineMargin)) || bounds.longerSide() < pixel / 2) continue;
                addEdges(points, taken.found.toBlock, hasOutline ? lineMargin : fillMargin, edges);
                Ring ring = clipRing(taken.found.toBlock(points), cut);
                simplify(ring, tolerance);
                if (ring.size() >= 3) rings.push_back(std::move(ring));
            } while (next < parts.size() && parts[next].isHole);
            if (rings.empty() && edges.empty()) continue;

            std::optional<std::vector<glm::dvec2>> triangles = tessellate(rings);
            if (!triangles) {
                ++block_.brokenFeatures;
                continue;
            }
            if (look.style.walls && !rings.empty()) addBuilding(taken, look, whole, {rings, *triangles, cut});
            painter_.addArea(look, std::move(*triangles), std::move(edges));
        }
    }

    void addBuilding(const Taken& taken, const Look& look, const Rect& whole, Extrusion extrusion) {
        const FeatureSet::Entry& entry = *taken.found.entry;
        const auto [footM, topM] = classifiers_[entry.table].heightsOf(entry.feature, look.style);
        const bool rises = distanceM_ < look.style.wallsWithinM * std::max(1.0, topM / usualBuildingM);
        if (!rises || topM <= footM || block_.buildings.size() > UINT16_MAX) return;
        const Rect square = squareOf(block_.tile);
        const Rect inBlock = taken.found.toBlock(whole);
        const Rect bounds{square.min + inBlock.min * square.size(), square.min + inBlock.max * square.size()};
        const double sideM = bounds.longerSide() * mapWidthM(square.min.y);
        extrusion.footM = footM > 0 ? footM : -std::min(2 + sideM / 2, 60.0);
        extrusion.topM = topM;
        extrusion.building = static_cast<uint16_t>(block_.buildings.size());
        extrusion.ink = inkOf(look.index, InkRole::Wall);
        extrude(extrusion, block_.walls);
        block_.buildings.push_back({bounds, static_cast<float>(topM)});
    }

    const FeatureSet& features_;
    bool isFile_;
    const VectorStyle& style_;
    std::optional<uint16_t> backdrop_;
    std::vector<Classifier> classifiers_;
    double distanceM_;
    VectorBlock block_;
    BlockPainter painter_{distanceM_};
    Specks specks_;
    size_t dotCount_ = 0;
};

}  // namespace

VectorBlock buildBlock(const FeatureSet& features, bool isFile, TileId tile, const VectorStyle& style,
                       Typesetter& typesetter) {
    return BlockBuilder(features, isFile, tile, style).build(typesetter);
}

}  // namespace geodrape
