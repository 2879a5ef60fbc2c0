#include "vectors/geometry/strokes.hpp"

#include <glm/geometric.hpp>

#include "geo/wgs84.hpp"

namespace geodrape::vectors {
namespace {

/// Writes a triangle strip as pairs of vertices across a line.
class StripWriter {
public:
    StripWriter(const StrokeShape& shape, std::vector<StrokeVertex>& strip) : shape_(shape), strip_(strip) {}

    void add(const glm::dvec3& at, const glm::dvec2& arriving, const glm::dvec2& leaving, int8_t cap = 0) {
        const auto packed = [](const glm::dvec2& direction) { return glm::i16vec2(direction * 32767.0); };
        StrokeVertex vertex{glm::vec2(at),
                            packed(arriving),
                            packed(leaving),
                            shape_.vertexStyle,
                            static_cast<float>(at.z),
                            shape_.ownWidth,
                            -1,
                            cap};
        strip_.insert(strip_.end(), isOpen_ ? 1 : 2, vertex);
        vertex.side = 1;
        strip_.push_back(vertex);
        isOpen_ = true;
    }
    void close() {
        if (isOpen_) strip_.push_back(StrokeVertex(strip_.back()));
        isOpen_ = false;
    }

private:
    const StrokeShape& shape_;
    std::vector<StrokeVertex>& strip_;
    bool isOpen_ = false;
};

}  // namespace

void addStroke(const Path& path, const StrokeShape& shape, std::vector<StrokeVertex>& strip) {
    const double minCosine = std::cos(geo::toRadians(shape.sharpestMitreDeg));
    StripWriter writer(shape, strip);
    std::optional<glm::dvec2> arriving;
    for (size_t i = 1; i < path.size(); ++i) {
        const glm::dvec3& from = path[i - 1];
        const glm::dvec2 step = path[i] - from;
        const double length = glm::length(step);
        if (length < 1e-12) continue;
        const glm::dvec2 leaving = step / length;
        if (arriving && glm::dot(*arriving, leaving) >= minCosine) {
            writer.add(from, *arriving, leaving);
        } else {
            // A round cap on the segment that arrives fills the outside of the bend, whatever its angle.
            if (arriving) writer.add(from, *arriving, *arriving);
            if (arriving) writer.add(from, *arriving, *arriving, 1);
            writer.close();
            if (!arriving && shape.hasCaps) writer.add(from, leaving, leaving, -1);
            writer.add(from, leaving, leaving);
        }
        const int pieces = static_cast<int>(std::ceil(length / shape.longestSegment));
        for (int piece = 1; piece < pieces; ++piece) {
            writer.add(glm::mix(from, path[i], static_cast<double>(piece) / pieces), leaving, leaving);
        }
        arriving = leaving;
    }
    if (!arriving) return;
    writer.add(path.back(), *arriving, *arriving);
    if (shape.hasCaps) writer.add(path.back(), *arriving, *arriving, 1);
    writer.close();
}

void addDot(const glm::dvec2& at, const StrokeShape& shape, std::vector<StrokeVertex>& strip) {
    StripWriter writer(shape, strip);
    writer.add({at, 0}, {1, 0}, {1, 0}, -1);
    writer.add({at, 0}, {1, 0}, {1, 0}, 1);
    writer.close();
}

}  // namespace geodrape::vectors
