#pragma once

#include "vectors/render_tile.hpp"
#include "vectors/style/classifier.hpp"
#include "vectors/style/draw_style.hpp"

namespace geodrape::vectors {

/// The resolved style of one feature.
struct FeatureStyle {
    /// The index of `style` in VectorStyle::classes.
    uint16_t index;
    const StyleClass& style;
    StyleOverrides overrides;
    /// -1 in a tunnel, 0 on the ground, and 1 to 3 on bridges.
    int level = 0;
    /// The feature's position in its file or tile. Features with style overrides are drawn in this order.
    uint64_t order = 0;
};

/// Takes the shapes of a render tile (a map square of vector geometry) in any order, and writes their vertices in
/// drawing order, with all casings of a bridge or tunnel level under all of that level's lines. That merges junctions,
/// and puts bridges over roads and roads over tunnels.
class ShapeBatcher {
public:
    /// Casings and widths are decided for this style distance, which stands in for zoom (see DisplayView).
    explicit ShapeBatcher(double distanceM) : distanceM_(distanceM) {}

    /// `edges` are the area's rings, except where a tile's edge cuts them.
    void addArea(const FeatureStyle& featureStyle, std::vector<glm::dvec2> triangles, std::vector<Path> edges);
    void addLines(const FeatureStyle& featureStyle, std::vector<Path> paths);
    void addDots(const FeatureStyle& featureStyle, std::vector<glm::dvec2> points);
    /// Writes the vertices of all shapes into the render tile.
    void paint(RenderTile& renderTile);

    /// The style for a feature in the CoverageRaster. Empty if the feature is invisible.
    static std::optional<VertexStyle> rasterStyle(const FeatureStyle& featureStyle, formats::Shape shape);

private:
    /// The coarse drawing order, from the bottom up.
    enum class Stratum : uint8_t { Ground, Tunnels, Buildings, Outlines, Lines, Dots };
    enum class Kind : uint8_t { Fill, Casing, Line };
    struct DrawItem {
        Stratum stratum;
        int level;
        Kind kind;
        uint16_t styleClass;
        uint64_t order;
        StrokeShape shape;
        bool isOpaque;
        /// An index into shapes_.
        size_t source;
        /// Whether a fill gets a thin line round it for anti-aliasing.
        bool hasFringe = false;
    };
    struct Shapes {
        std::vector<glm::dvec2> points;
        std::vector<Path> paths;
    };

    /// Adds the line and casing of the last entry in shapes_. Returns false if the feature has no line.
    bool addStrokes(const FeatureStyle& featureStyle, Stratum stratum);

    double distanceM_;
    std::vector<Shapes> shapes_;
    std::vector<DrawItem> items_;
};

}  // namespace geodrape::vectors
