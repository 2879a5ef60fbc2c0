#pragma once

#include "vectors/block.hpp"
#include "vectors/style/classifier.hpp"
#include "vectors/style/inks.hpp"

namespace geodrape {

/// What a feature is drawn as.
struct Look {
    uint16_t index;
    const StyleClass& style;
    OwnLook own;
    /// As Classifier::levelOf() gives it.
    int level = 0;
    /// Of the feature in its file or tile. Features with a look of their own lie in this order.
    uint64_t order = 0;
};

/// Takes a block's shapes in any order, and lays them down so that all casings of a level lie under all of its lines.
/// That is what merges junctions, and carries bridges over roads and roads over tunnels.
class BlockPainter {
public:
    /// Classes show, or not, as they do at this distance.
    explicit BlockPainter(double distanceM) : distanceM_(distanceM) {}

    /// `edges` are its rings, but for where a tile cuts them.
    void addArea(const Look& look, std::vector<glm::dvec2> triangles, std::vector<Path> edges);
    void addLines(const Look& look, std::vector<Path> paths);
    void addDots(const Look& look, std::vector<glm::dvec2> points);
    void paint(VectorBlock& block);

    /// The pen of the specks that stand in for a feature, if it shows.
    static std::optional<Pen> speckPen(const Look& look, Shape shape);

private:
    /// The lowest first.
    enum class Stratum : uint8_t { Ground, Tunnels, Buildings, Outlines, Lines, Dots };
    enum class Kind : uint8_t { Fill, Casing, Line };
    struct Piece {
        Stratum stratum;
        int level;
        Kind kind;
        uint16_t styleClass;
        uint64_t order;
        StrokeShape shape;
        bool isOpaque;
        /// Into shapes_.
        size_t source;
        bool hasFringe = false;
    };
    struct Shapes {
        std::vector<glm::dvec2> points;
        std::vector<Path> paths;
    };

    /// For the last of shapes_. False if the feature has no line.
    bool addStrokes(const Look& look, Stratum stratum);

    double distanceM_;
    std::vector<Shapes> shapes_;
    std::vector<Piece> pieces_;
};

}  // namespace geodrape
