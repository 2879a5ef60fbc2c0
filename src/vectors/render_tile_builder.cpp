#include "vectors/render_tile_builder.hpp"

#include <algorithm>

#include "vectors/geometry/buildings.hpp"
#include "vectors/geometry/coverage_raster.hpp"
#include "vectors/geometry/shape_batcher.hpp"
#include "vectors/geometry/tessellator.hpp"
#include "vectors/labels/label_finder.hpp"

namespace geodrape::vectors {
namespace {

constexpr double geometryPixel = 1 / maxRenderTilePx;
constexpr double simplifyTolerance = 0.35 * geometryPixel;
/// A line this far outside may still reach in with its width, which perspective stretches.
constexpr double lineMargin = 0.125;
constexpr double fillMargin = 4 * geometryPixel;
/// Beyond this count, the smallest features go into the coverage raster.
constexpr size_t maxPlainFeatures = 3000;
constexpr size_t maxStyledFeatures = 40000;
/// In a half-full render tile, a smaller area shows as little more than its outline, and is rasterised too.
constexpr double minAreaWhenDense = 10 * geometryPixel;

struct SelectedFeature {
    FeatureSet::Found found;
    uint16_t styleClass;
    /// The feature's longer side, in render tile widths. For points it is a hash, which thins them evenly.
    double size;
};

class RenderTileBuilder {
public:
    RenderTileBuilder(const FeatureSet& features, bool isFile, geo::TileId tile, const VectorStyle& style)
        : features_(features),
          isFile_(isFile),
          style_(style),
          backdrop_(findBackdrop(style, features.tables())),
          classifiers_(makeClassifiers(style, features.tables(), backdrop_.has_value())),
          distanceM_(nearestDistanceM(tile)),
          renderTile_{tile} {}

    RenderTile build(Typesetter& typesetter) {
        addBackdrop();
        const std::vector<FeatureSet::Found> found = features_.find(renderTile_.tile, Rect::unit(lineMargin), isFile_);
        std::vector<SelectedFeature> plain;
        std::vector<SelectedFeature> styled;
        for (const FeatureSet::Found& one : found) selectFeature(one, plain, styled);
        addLargest(plain, maxPlainFeatures);
        addLargest(styled, maxStyledFeatures);
        batcher_.paint(renderTile_);
        raster_.addTriangles(renderTile_.fills);
        renderTile_.labels =
            findLabels({features_, found, classifiers_, style_, renderTile_.tile, distanceM_, isFile_}, typesetter);
        const auto shrink = [](auto&... values) { (values.shrink_to_fit(), ...); };
        shrink(renderTile_.fills, renderTile_.fringes, renderTile_.strokes, renderTile_.translucentStrokes,
               renderTile_.walls, renderTile_.buildings);
        return std::move(renderTile_);
    }

private:
    const formats::FeatureTable& tableOf(const SelectedFeature& selected) const {
        return features_.tables()[selected.found.entry->table];
    }

    void addBackdrop() {
        // An empty tile gets the last backdrop class, which has the fewest conditions.
        uint16_t last = 0;
        for (size_t i = 0; i < style_.classes.size(); ++i) {
            if (style_.classes[i].isBackdrop) last = static_cast<uint16_t>(i);
        }
        renderTile_.hasBackdrop = backdrop_.has_value();
        addRectangle(Rect::unit(fillMargin), {{}, drawStyleIndex(backdrop_.value_or(last), DrawRole::Fill), 0},
                     renderTile_.fills);
    }

    void selectFeature(const FeatureSet::Found& found, std::vector<SelectedFeature>& plain,
                       std::vector<SelectedFeature>& styled) const {
        const FeatureSet::Entry& entry = *found.entry;
        const std::optional<uint16_t> index = classifiers_[entry.table].classOf(entry.feature);
        if (!index || distanceM_ >= style_.classes[*index].visibleRange.withinM) return;
        const formats::Shape shape = features_.tables()[entry.table].shape(entry.feature);
        SelectedFeature selected{found, *index, entry.bounds.longerSide() * found.toRenderTile.scale};
        if (shape == formats::Shape::Point)
            selected.size += geometryPixel * (3 + (entry.feature * 2654435761U >> 16U) / 65536.0);
        if (isFile_ || style_.classes[*index].selector.isPlain) {
            plain.push_back(selected);
        } else if (shape != formats::Shape::Area || selected.size > geometryPixel) {
            styled.push_back(selected);
        }
    }

    void addLargest(std::vector<SelectedFeature>& all, size_t maxCount) {
        if (all.size() > maxCount)
            std::ranges::nth_element(all, all.begin() + static_cast<ptrdiff_t>(maxCount), std::greater(),
                                     &SelectedFeature::size);
        const double smallestArea = all.size() > maxCount / 2 ? minAreaWhenDense : geometryPixel;
        for (size_t i = 0; i < all.size(); ++i) {
            const SelectedFeature& selected = all[i];
            const FeatureSet::Entry& entry = *selected.found.entry;
            const Classifier& classifier = classifiers_[entry.table];
            const StyleClass& style = style_.classes[selected.styleClass];
            const FeatureStyle featureStyle{selected.styleClass, style, classifier.overridesOf(entry.feature, style),
                                            classifier.levelOf(entry.feature),
                                            uint64_t{entry.table} << 32U | entry.feature};
            const formats::Shape shape = tableOf(selected).shape(entry.feature);
            if (i >= maxCount || (shape == formats::Shape::Area && selected.size < smallestArea)) {
                addToRaster(selected, featureStyle, shape);
            } else if (shape == formats::Shape::Area) {
                addPolygons(selected, featureStyle);
            } else {
                addLinesOrDots(selected, featureStyle, shape);
            }
        }
    }

    void addToRaster(const SelectedFeature& selected, const FeatureStyle& featureStyle, formats::Shape shape) {
        const std::optional<VertexStyle> vertexStyle = ShapeBatcher::rasterStyle(featureStyle, shape);
        if (!vertexStyle) return;
        const FeatureSet::Entry& entry = *selected.found.entry;
        if (shape == formats::Shape::Area && selected.size < minAreaWhenDense) {
            // Includes the outline's width, so that dense features look as heavy as at the next finer zoom.
            const double outline =
                vertexStyle->drawStyle == drawStyleIndex(featureStyle.index, DrawRole::Line) ? geometryPixel : 0;
            return raster_.addBox(selected.found.toRenderTile(entry.bounds).grown(outline), *vertexStyle);
        }
        if (entry.bounds.longerSide() * selected.found.toRenderTile.scale * CoverageRaster::cellsAcross < 1) {
            return raster_.addPoint(selected.found.toRenderTile(entry.bounds.centre()), *vertexStyle);
        }
        for (const formats::FeatureTable::Part& part : tableOf(selected).parts(entry.feature)) {
            Ring points = selected.found.toRenderTile(tableOf(selected).points(part));
            if (shape == formats::Shape::Area) points.push_back(points.front());
            if (shape != formats::Shape::Point) raster_.addLine(points, *vertexStyle);
            for (size_t i = 0; shape == formats::Shape::Point && i < points.size(); ++i)
                raster_.addPoint(points[i], *vertexStyle);
        }
    }

    static void addPaths(std::span<const glm::dvec2> line, double margin, std::vector<Path>& paths) {
        for (Path& path : clipLine(line, Rect::unit(margin))) {
            simplify(path, simplifyTolerance);
            paths.push_back(std::move(path));
        }
    }

    void addLinesOrDots(const SelectedFeature& selected, const FeatureStyle& featureStyle, formats::Shape shape) {
        std::vector<Path> paths;
        std::vector<glm::dvec2> dots;
        for (const formats::FeatureTable::Part& part : tableOf(selected).parts(selected.found.entry->feature)) {
            const Ring points = selected.found.toRenderTile(tableOf(selected).points(part));
            if (shape == formats::Shape::Line)
                addPaths(points, featureStyle.style.liesFlat ? lineMargin / 2 : lineMargin, paths);
            for (size_t i = 0; shape == formats::Shape::Point && i < points.size(); ++i) {
                if (!Rect::unit(lineMargin).owns(points[i])) continue;
                if (++dotCount_ <= maxPlainFeatures) {
                    dots.push_back(points[i]);
                } else if (const auto vertexStyle = ShapeBatcher::rasterStyle(featureStyle, shape)) {
                    raster_.addPoint(points[i], *vertexStyle);
                }
            }
        }
        if (!paths.empty()) batcher_.addLines(featureStyle, std::move(paths));
        if (!dots.empty()) batcher_.addDots(featureStyle, std::move(dots));
    }

    /// Adds a ring's outline, except where the ring only follows the edge of its source tile or of the map.
    void addEdges(std::span<const glm::dvec2> ring, const FeatureSet::Mapping& toRenderTile, double margin,
                  std::vector<Path>& edges) const {
        const auto isCut = [this](double from, double to) {
            const bool isOnEdge = std::abs(to) < 1e-9 || std::abs(to - 1) < 1e-9;
            return std::abs(from - to) < 1e-9 && (isOnEdge || (!isFile_ && (to < 0 || to > 1)));
        };
        Ring run{toRenderTile(ring.back())};
        glm::dvec2 from = ring.back();
        for (const glm::dvec2& to : ring) {
            if (from != to && (isCut(from.x, to.x) || isCut(from.y, to.y)))
                addPaths(std::exchange(run, {}), margin, edges);
            run.push_back(toRenderTile(to));
            from = to;
        }
        addPaths(run, margin, edges);
    }

    void addPolygons(const SelectedFeature& selected, const FeatureStyle& featureStyle) {
        const formats::FeatureTable& table = tableOf(selected);
        const auto parts = table.parts(selected.found.entry->feature);
        const bool hasOutline = featureStyle.style.colour && !featureStyle.style.walls;
        const Rect cut = Rect::unit(featureStyle.style.walls ? simplifyTolerance : fillMargin);
        for (size_t next = 0; next < parts.size();) {
            const Rect whole = Rect::around(table.points(parts[next]));
            std::vector<Ring> rings;
            std::vector<Path> edges;
            do {
                const auto points = table.points(parts[next++]);
                const Rect bounds = selected.found.toRenderTile(Rect::around(points));
                if (!bounds.overlaps(Rect::unit(lineMargin)) || bounds.longerSide() < geometryPixel / 2) continue;
                addEdges(points, selected.found.toRenderTile, hasOutline ? lineMargin : fillMargin, edges);
                Ring ring = clipRing(selected.found.toRenderTile(points), cut);
                simplify(ring, simplifyTolerance);
                if (ring.size() >= 3) rings.push_back(std::move(ring));
            } while (next < parts.size() && parts[next].isHole);
            if (rings.empty() && edges.empty()) continue;

            std::optional<std::vector<glm::dvec2>> triangles = tessellate(rings);
            if (!triangles) {
                ++renderTile_.brokenFeatures;
                continue;
            }
            if (featureStyle.style.walls && !rings.empty())
                addBuilding(selected, featureStyle, whole, {rings, *triangles, cut});
            batcher_.addArea(featureStyle, std::move(*triangles), std::move(edges));
        }
    }

    void addBuilding(const SelectedFeature& selected, const FeatureStyle& featureStyle, const Rect& whole,
                     Extrusion extrusion) {
        const FeatureSet::Entry& entry = *selected.found.entry;
        const auto [footM, topM] = classifiers_[entry.table].heightsOf(entry.feature, featureStyle.style);
        const bool rises = distanceM_ < featureStyle.style.wallsWithinM * std::max(1.0, topM / usualBuildingM);
        if (!rises || topM <= footM || renderTile_.buildings.size() > UINT16_MAX) return;
        const Rect square = squareOf(renderTile_.tile);
        const Rect inTile = selected.found.toRenderTile(whole);
        const Rect bounds{square.min + inTile.min * square.size(), square.min + inTile.max * square.size()};
        const double sideM = bounds.longerSide() * mapWidthM(square.min.y);
        extrusion.footM = footM > 0 ? footM : -std::min(2 + sideM / 2, 60.0);
        extrusion.topM = topM;
        extrusion.building = static_cast<uint16_t>(renderTile_.buildings.size());
        extrusion.drawStyle = drawStyleIndex(featureStyle.index, DrawRole::Wall);
        extrude(extrusion, renderTile_.walls);
        renderTile_.buildings.push_back({bounds, static_cast<float>(topM)});
    }

    const FeatureSet& features_;
    bool isFile_;
    const VectorStyle& style_;
    std::optional<uint16_t> backdrop_;
    std::vector<Classifier> classifiers_;
    double distanceM_;
    RenderTile renderTile_;
    ShapeBatcher batcher_{distanceM_};
    CoverageRaster raster_;
    size_t dotCount_ = 0;
};

}  // namespace

RenderTile buildRenderTile(const FeatureSet& features, bool isFile, geo::TileId tile, const VectorStyle& style,
                           Typesetter& typesetter) {
    return RenderTileBuilder(features, isFile, tile, style).build(typesetter);
}

}  // namespace geodrape::vectors
