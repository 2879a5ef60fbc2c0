#include "scene/tools/outlines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <map>
#include <set>

#include "base/text.hpp"
#include "scene/project/project.hpp"

namespace geodrape::scene {
namespace {

/// CAD drawings often have polylines that were closed by eye.
constexpr double widestGapM = 0.01;

double mercatorDistanceM(const glm::dvec2& one, const glm::dvec2& other) {
    return glm::distance(one, other) * vectors::mapWidthM(one.y);
}

bool isClosed(std::span<const glm::dvec2> line) {
    return line.size() > 3 && mercatorDistanceM(line.front(), line.back()) <= widestGapM;
}

/// In Mercator, without repeated corners.
std::vector<vectors::Ring> ringsOf(const formats::FeatureTable& table, size_t feature) {
    const bool isLine = table.shape(feature) == formats::Shape::Line;
    std::vector<vectors::Ring> rings;
    for (const formats::FeatureTable::Part& part : table.parts(feature)) {
        const std::span<const glm::dvec2> points = table.points(part);
        if (isLine && !isClosed(points)) continue;
        vectors::Ring ring(points.begin(), points.end() - (isLine ? 1 : 0));
        ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
        if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
        if (ring.size() >= 3) rings.push_back(std::move(ring));
    }
    return rings;
}

std::string problemOf(const std::vector<vectors::Ring>& rings) {
    if (rings.empty()) return "It has fewer than three corners.";
    size_t corners = 0;
    for (const vectors::Ring& ring : rings) {
        corners += ring.size();
        // Vector layers are kept in Mercator, which moves such corners to its edge.
        if (std::ranges::any_of(ring, [](const glm::dvec2& at) { return at.y <= 0 || at.y >= 1; }))
            return "It reaches beyond 85 degrees of latitude, where outlines cannot be read from a file.";
        // A side from 179 to -179 degrees runs the long way, as GeoJSON asks, which is seldom what was meant.
        if (vectors::Rect::around(ring).size().x > 350.0 / 360)
            return "It runs round the Earth. To cross 180 degrees, cut it there or let its longitudes run on.";
    }
    if (corners <= mostOutlineCorners) return "";
    return fmt::format("It has {} corners, and the limit is {}.", corners, mostOutlineCorners);
}

/// The attributes that may hold a name, the likeliest first.
std::vector<uint32_t> findNameKeys(const formats::FeatureTable& table) {
    std::vector<uint32_t> keys;
    const auto add = [&](const auto& suits) {
        for (uint32_t key = 0; key < table.keys.size(); ++key) {
            if (suits(lowerCase(table.keys[key]))) keys.push_back(key);
        }
    };
    for (const char* word : {"name", "label", "title", "nom", "nombre", "nome", "naam", "bezeichnung"})
        add([&](const std::string& key) { return key == word; });
    add([](const std::string& key) { return key.find("name") != std::string::npos && key != "blockname"; });
    add([](const std::string& key) { return key == "id" || key.ends_with("_id"); });
    return keys;
}

std::string cleanName(std::string_view text) {
    return std::string(trimmed(printable(text)));
}

/// A piece of text in a CAD drawing.
struct CadLabel {
    glm::dvec2 at;
    std::string text;
};

std::vector<CadLabel> findCadLabels(const vectors::FeatureSet& features) {
    std::vector<CadLabel> labels;
    for (const formats::FeatureTable& table : features.tables()) {
        const std::optional<uint32_t> key = table.findKey("Text");
        for (size_t feature = 0; key && feature < table.size(); ++feature) {
            std::string text = cleanName(table.attribute(feature, key));
            if (table.shape(feature) == formats::Shape::Point && !text.empty())
                labels.push_back({table.points(table.parts(feature)[0])[0], std::move(text)});
        }
    }
    return labels;
}

/// The text of the label inside the rings. Empty unless there is exactly one.
std::string labelWithin(const std::vector<vectors::Ring>& rings, std::span<const CadLabel> labels) {
    vectors::Rect bounds;
    for (const vectors::Ring& ring : rings) bounds.include(vectors::Rect::around(ring));
    const CadLabel* found = nullptr;
    for (const CadLabel& label : labels) {
        if (!bounds.overlaps({label.at, label.at})) continue;
        std::vector<double> crossings;
        for (const vectors::Ring& ring : rings) vectors::addCrossings(ring, label.at.y, crossings);
        if (std::ranges::count_if(crossings, [&](double x) { return x < label.at.x; }) % 2 == 0) continue;
        if (found != nullptr) return "";
        found = &label;
    }
    return found != nullptr ? found->text : "";
}

std::string outlineName(const formats::FeatureTable& table, size_t feature, std::span<const uint32_t> keys,
                        const std::vector<vectors::Ring>& rings, std::span<const CadLabel> labels) {
    for (const uint32_t key : keys) {
        if (std::string name = cleanName(table.attribute(feature, key)); !name.empty()) return name;
    }
    if (std::string label = labelWithin(rings, labels); !label.empty()) return label;
    // "0" is the layer that every CAD drawing starts with.
    const std::string layer = cleanName(table.attribute(feature, table.findKey("Layer")));
    return layer == "0" ? "" : layer;
}

/// The first of a name keeps it, and the others are numbered.
void makeNamesUnique(std::vector<Outline>& outlines) {
    std::set<std::string> taken;
    std::vector<Outline*> repeated;
    for (Outline& outline : outlines) {
        if (!taken.insert(outline.name).second) repeated.push_back(&outline);
    }
    std::map<std::string, int> repeats;
    for (Outline* outline : repeated) {
        const std::string name = outline->name;
        while (!taken.insert(outline->name).second) outline->name = fmt::format("{} ({})", name, ++repeats[name] + 1);
    }
}

void requireAttribute(const vectors::VectorSource& source, std::string_view nameKey) {
    std::set<std::string> keys;
    for (const formats::FeatureTable& table : source.file->tables()) keys.insert(table.keys.begin(), table.keys.end());
    if (keys.contains(std::string(nameKey))) return;
    throw InputError(source.name, fmt::format("it has no attribute \"{}\"; it has {}", nameKey,
                                              keys.empty() ? "none" : fmt::format("{}", fmt::join(keys, ", "))));
}

}  // namespace

analysis::Measurement Outline::measuredAs(analysis::Measurement settings) const {
    settings.points = rings.empty() ? std::vector<geo::Geodetic>() : rings.front();
    settings.moreRings.assign(rings.begin() + (rings.empty() ? 0 : 1), rings.end());
    return settings;
}

bool isOutline(const formats::FeatureTable& table, size_t feature) {
    if (table.shape(feature) != formats::Shape::Line) return table.shape(feature) == formats::Shape::Area;
    return std::ranges::any_of(table.parts(feature),
                               [&](const formats::FeatureTable::Part& part) { return isClosed(table.points(part)); });
}

Outlines findOutlines(const vectors::VectorSource& source, std::string_view nameKey) {
    if (!source.file)
        throw InputError(source.name, "vector tiles cut polygons at their edges, so they are no outlines");
    if (!nameKey.empty()) requireAttribute(source, nameKey);
    const std::vector<CadLabel> labels = findCadLabels(*source.file);
    Outlines found;
    size_t openLines = 0;
    for (const formats::FeatureTable& table : source.file->tables()) {
        std::vector<uint32_t> keys = nameKey.empty() ? findNameKeys(table) : std::vector<uint32_t>();
        if (const auto key = nameKey.empty() ? std::nullopt : table.findKey(nameKey)) keys = {*key};
        for (size_t feature = 0; feature < table.size(); ++feature) {
            for (const formats::FeatureTable::Part& part : table.parts(feature))
                openLines += table.shape(feature) == formats::Shape::Line && !isClosed(table.points(part));
            if (!isOutline(table, feature)) continue;
            const std::vector<vectors::Ring> rings = ringsOf(table, feature);
            Outline outline{.name = outlineName(table, feature, keys, rings, labels), .problem = problemOf(rings)};
            if (outline.name.empty()) outline.name = fmt::format("Outline {}", found.all.size() + 1);
            for (size_t i = 0; outline.problem.empty() && i < rings.size(); ++i) {
                std::ranges::transform(rings[i], std::back_inserter(outline.rings.emplace_back()),
                                       [](const glm::dvec2& corner) { return vectors::placeAt(corner, NAN); });
            }
            found.all.push_back(std::move(outline));
        }
    }
    const std::string open = fmt::format("{} not end within 1 cm of {} start", openLines == 1 ? "does" : "do",
                                         openLines == 1 ? "its" : "their");
    const std::string lines = fmt::format("{} line{}", openLines, openLines == 1 ? "" : "s");
    if (found.all.empty()) {
        throw InputError(source.name, "it holds no polygon and no closed line" +
                                          (openLines > 0 ? fmt::format("; its {} {}", lines, open) : ""));
    }
    if (openLines > 0) found.warnings.push_back(fmt::format("{}: left out {} that {}", source.name, lines, open));
    makeNamesUnique(found.all);
    return found;
}

Outline chosenOutline(const vectors::VectorSource& layer, const ChosenFeature& chosen) {
    Outline alone = findOutlines(*chosen.shape).all.front();
    // Its name depends on the rest of the layer.
    for (Outline& outline : findOutlines(layer).all) {
        if (alone.problem.empty() && outline.measuredAs({}) == alone.measuredAs({})) return std::move(outline);
    }
    return alone;
}

}  // namespace geodrape::scene
