#pragma once

#include <glm/vec2.hpp>
#include <span>
#include <vector>

namespace geodrape::analysis {

/// Points that evenly cover the inside of an outline on a local tangent plane, for integrating over it. They lie on
/// parallel lines that are cut exactly at the outline. The lines run askew, so that they line up with no raster, scan
/// or wall.
class AreaSamples {
public:
    /// A point is inside if an odd number of the rings enclose it (the even-odd rule).
    AreaSamples(std::span<const std::vector<glm::dvec2>> rings, double spacingM);

    size_t count() const { return count_; }
    /// Appends the next lines' points and the areas that they stand for, up to about `most` points. Returns false when
    /// there are none left.
    bool takeBatch(size_t most, std::vector<glm::dvec2>& points, std::vector<double>& areasM2);

private:
    /// A stretch of one line that is inside the outline: the line's sideways offset, and the stretch's ends along it.
    struct Span {
        double acrossM;
        double fromM;
        double toM;
    };

    size_t countOn(const Span& span) const;

    double spacingM_;
    std::vector<Span> spans_;
    size_t count_ = 0;
    size_t next_ = 0;
};

}  // namespace geodrape::analysis
