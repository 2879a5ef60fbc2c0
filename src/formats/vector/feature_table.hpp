#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace geodrape::formats {

/// The geometry type of a feature. An Area is a polygon.
enum class Shape : uint8_t { Point, Line, Area };
/// The original type of an attribute value, since all values are stored as UTF-8 text.
enum class ValueKind : uint8_t { Text, Number, Boolean };

/// One layer of features, in flat arrays, so that a million of them are a few allocations.
class FeatureTable {
public:
    /// One attribute of a feature, as the indices of its key and its value.
    struct Tag {
        uint32_t key;
        uint32_t value;
    };
    /// One part of a geometry: a set of points, a line, or a ring that does not repeat its first point.
    struct Part {
        uint32_t firstPoint;
        uint32_t pointCount;
        /// A hole belongs to the last outer ring before it.
        bool isHole;
    };

    std::string name;
    std::vector<std::string> keys;

    size_t size() const { return ends_.size(); }
    Shape shape(size_t feature) const { return ends_[feature].shape; }
    std::span<const Part> parts(size_t feature) const;
    std::span<const glm::dvec2> points(const Part& part) const { return {&points_[part.firstPoint], part.pointCount}; }
    std::span<const Tag> tags(size_t feature) const;

    size_t valueCount() const { return kinds_.size(); }
    std::string_view text(uint32_t value) const;
    ValueKind kind(uint32_t value) const { return kinds_[value]; }
    std::optional<uint32_t> findKey(std::string_view key) const;
    /// Empty where the feature has no such attribute.
    std::string_view attribute(size_t feature, std::optional<uint32_t> key) const;
    /// The memory that the table uses.
    size_t bytes() const;

    // Building: a feature consists of the tags and parts that were added since the previous feature ended.
    uint32_t addValue(std::string_view text, ValueKind kind = ValueKind::Text);
    void addTag(Tag tag) { tags_.push_back(tag); }
    /// Adds the key if it is new.
    void addAttribute(std::string_view key, std::string_view text, ValueKind kind = ValueKind::Text);
    /// `points` must not be empty.
    void addPart(std::span<const glm::dvec2> points, bool isHole = false);
    /// Drops the feature, and returns false, if it has no part.
    bool endFeature(Shape shape);
    void dropFeature();
    /// Frees the arrays' spare capacity.
    void shrink();
    /// A table with the same name, keys and values, but no features.
    FeatureTable withoutFeatures() const;

private:
    /// Where a feature's parts and tags end in the flat arrays.
    struct End {
        uint32_t part = 0;
        uint32_t tag = 0;
        Shape shape = Shape::Point;
    };
    End endBefore(size_t feature) const { return feature == 0 ? End() : ends_[feature - 1]; }

    std::vector<End> ends_;
    std::vector<Part> parts_;
    std::vector<glm::dvec2> points_;
    std::vector<Tag> tags_;
    std::string texts_;
    std::vector<uint32_t> textEnds_;
    std::vector<ValueKind> kinds_;
};

/// Twice the area of a ring; positive where it runs clockwise with y pointing down.
double twiceSignedArea(std::span<const glm::dvec2> ring);

}  // namespace geodrape::formats
