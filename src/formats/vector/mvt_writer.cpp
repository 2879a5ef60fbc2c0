#include <algorithm>
#include <charconv>
#include <glm/common.hpp>
#include <map>
#include <protozero/pbf_writer.hpp>

#include "base/text.hpp"
#include "formats/vector/mvt.hpp"
#include "formats/vector/mvt_fields.hpp"

namespace geodrape::formats {
namespace {

using protozero::pbf_writer;

std::vector<glm::dvec2> onGrid(std::span<const glm::dvec2> points, Shape shape, double extent) {
    std::vector<glm::dvec2> steps;
    for (const glm::dvec2& point : points) {
        const glm::dvec2 step = glm::round(point * extent);
        if (shape == Shape::Point || steps.empty() || step != steps.back()) steps.push_back(step);
    }
    if (shape == Shape::Area && steps.size() > 1 && steps.front() == steps.back()) steps.pop_back();
    return steps;
}

std::vector<uint32_t> commandsOf(const FeatureTable& table, size_t feature, double extent) {
    const Shape shape = table.shape(feature);
    std::vector<uint32_t> numbers;
    glm::dvec2 cursor(0);
    const auto add = [&](uint32_t command, std::span<const glm::dvec2> steps) {
        numbers.push_back(command | static_cast<uint32_t>(steps.size()) << 3U);
        for (const glm::dvec2& step : steps) {
            numbers.push_back(protozero::encode_zigzag32(static_cast<int32_t>(step.x - cursor.x)));
            numbers.push_back(protozero::encode_zigzag32(static_cast<int32_t>(step.y - cursor.y)));
            cursor = step;
        }
    };
    std::vector<glm::dvec2> points;
    bool hasOuterRing = false;
    for (const FeatureTable::Part& part : table.parts(feature)) {
        std::vector<glm::dvec2> steps = onGrid(table.points(part), shape, extent);
        if (shape == Shape::Point) points.insert(points.end(), steps.begin(), steps.end());
        if (shape == Shape::Area) {
            const double area = twiceSignedArea(steps);
            if (!part.isHole) hasOuterRing = area != 0;
            if (area == 0 || !hasOuterRing) continue;
            if ((area < 0) != part.isHole) std::ranges::reverse(steps);
        }
        if (shape == Shape::Point || steps.size() < 2) continue;
        add(mvt::moveTo, std::span(steps).first(1));
        add(mvt::lineTo, std::span(steps).subspan(1));
        if (shape == Shape::Area) numbers.push_back(mvt::closePath | 1U << 3U);
    }
    if (!points.empty()) add(mvt::moveTo, points);
    return numbers;
}

void writeValue(pbf_writer writer, std::string_view text, ValueKind kind) {
    int64_t whole = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
    if (kind == ValueKind::Boolean) {
        writer.add_bool(mvt::valueBool, text == "true");
    } else if (kind == ValueKind::Number && error == std::errc() && end == text.data() + text.size()) {
        writer.add_sint64(mvt::valueSint, whole);
    } else if (kind == ValueKind::Number && parseNumber(text)) {
        writer.add_double(mvt::valueDouble, *parseNumber(text));
    } else {
        writer.add_string(mvt::valueString, text.data(), text.size());
    }
}

/// Empty if no feature is left.
std::string packLayer(const FeatureTable& table, uint32_t extent) {
    std::string bytes;
    pbf_writer layer(bytes);
    layer.add_uint32(mvt::layerVersion, 2);
    layer.add_string(mvt::layerName, table.name);
    layer.add_uint32(mvt::layerExtent, extent);
    for (const std::string& key : table.keys) layer.add_string(mvt::layerKey, key);

    const size_t headBytes = bytes.size();
    std::map<std::pair<std::string_view, ValueKind>, uint32_t> values;
    for (size_t feature = 0; feature < table.size(); ++feature) {
        const std::vector<uint32_t> commands = commandsOf(table, feature, extent);
        if (commands.empty()) continue;
        std::vector<uint32_t> tags;
        for (const FeatureTable::Tag& tag : table.tags(feature)) {
            const auto [value, isNew] = values.try_emplace({table.text(tag.value), table.kind(tag.value)},
                                                           static_cast<uint32_t>(values.size()));
            if (isNew) writeValue({layer, mvt::layerValue}, value->first.first, value->first.second);
            tags.insert(tags.end(), {tag.key, value->second});
        }
        pbf_writer writer(layer, mvt::layerFeature);
        writer.add_packed_uint32(mvt::featureTags, tags.begin(), tags.end());
        writer.add_enum(mvt::featureType, static_cast<int32_t>(table.shape(feature)) + 1);
        writer.add_packed_uint32(mvt::featureGeometry, commands.begin(), commands.end());
    }
    return bytes.size() > headBytes ? bytes : "";
}

}  // namespace

Bytes writeMvt(std::span<const FeatureTable> layers, uint32_t extent) {
    std::string bytes;
    pbf_writer tile(bytes);
    for (const FeatureTable& table : layers) {
        if (const std::string layer = packLayer(table, extent); !layer.empty()) tile.add_message(mvt::tileLayer, layer);
    }
    return {bytes.begin(), bytes.end()};
}

}  // namespace geodrape::formats
