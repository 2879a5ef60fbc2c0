#include "formats/vector/feature_table.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace geodrape::formats {
namespace {

uint32_t toIndex(size_t count, std::string_view layer) {
    if (count > UINT32_MAX) throw InputError(layer, "a layer may hold at most 4 billion points and 4 GB of text");
    return static_cast<uint32_t>(count);
}

}  // namespace

std::span<const FeatureTable::Part> FeatureTable::parts(size_t feature) const {
    const uint32_t first = endBefore(feature).part;
    return std::span(parts_).subspan(first, ends_[feature].part - first);
}

std::span<const FeatureTable::Tag> FeatureTable::tags(size_t feature) const {
    const uint32_t first = endBefore(feature).tag;
    return std::span(tags_).subspan(first, ends_[feature].tag - first);
}

std::string_view FeatureTable::text(uint32_t value) const {
    const uint32_t first = value == 0 ? 0 : textEnds_[value - 1];
    return std::string_view(texts_).substr(first, textEnds_[value] - first);
}

std::optional<uint32_t> FeatureTable::findKey(std::string_view key) const {
    const auto found = std::ranges::find(keys, key);
    return found == keys.end() ? std::nullopt : std::optional(static_cast<uint32_t>(found - keys.begin()));
}

std::string_view FeatureTable::attribute(size_t feature, std::optional<uint32_t> key) const {
    if (!key) return {};
    for (const Tag& tag : tags(feature)) {
        if (tag.key == *key) return text(tag.value);
    }
    return {};
}

size_t FeatureTable::bytes() const {
    const auto of = [](const auto& values) { return values.capacity() * sizeof(values[0]); };
    return sizeof *this + of(keys) + of(ends_) + of(parts_) + of(points_) + of(tags_) + of(texts_) + of(textEnds_) +
           of(kinds_);
}

uint32_t FeatureTable::addValue(std::string_view text, ValueKind kind) {
    textEnds_.push_back(toIndex(texts_.append(text).size(), name));
    kinds_.push_back(kind);
    return toIndex(kinds_.size() - 1, name);
}

void FeatureTable::addAttribute(std::string_view key, std::string_view text, ValueKind kind) {
    if (!findKey(key)) keys.emplace_back(key);
    addTag({*findKey(key), addValue(text, kind)});
}

void FeatureTable::addPart(std::span<const glm::dvec2> points, bool isHole) {
    const uint32_t end = toIndex(points_.size() + points.size(), name);
    const auto first = static_cast<uint32_t>(points_.size());
    parts_.push_back({first, end - first, isHole});
    points_.insert(points_.end(), points.begin(), points.end());
}

bool FeatureTable::endFeature(Shape shape) {
    if (parts_.size() == endBefore(size()).part) {
        dropFeature();
        return false;
    }
    ends_.push_back({static_cast<uint32_t>(parts_.size()), toIndex(tags_.size(), name), shape});
    return true;
}

void FeatureTable::dropFeature() {
    const End last = endBefore(size());
    if (last.part < parts_.size()) points_.resize(parts_[last.part].firstPoint);
    parts_.resize(last.part);
    tags_.resize(last.tag);
}

void FeatureTable::shrink() {
    const auto each = [](auto&... values) { (values.shrink_to_fit(), ...); };
    each(ends_, parts_, points_, tags_, texts_, textEnds_, kinds_);
}

FeatureTable FeatureTable::withoutFeatures() const {
    FeatureTable table;
    table.name = name;
    table.keys = keys;
    table.texts_ = texts_;
    table.textEnds_ = textEnds_;
    table.kinds_ = kinds_;
    return table;
}

double twiceSignedArea(std::span<const glm::dvec2> ring) {
    double sum = 0;
    for (size_t i = 2; i < ring.size(); ++i) {
        const glm::dvec2 from = ring[i - 1] - ring[0];
        const glm::dvec2 to = ring[i] - ring[0];
        sum += from.x * to.y - from.y * to.x;
    }
    return sum;
}

}  // namespace geodrape::formats
