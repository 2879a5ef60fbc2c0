#include "vectors/style/classifier.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace geodrape::vectors {
namespace {

constexpr unsigned everyShape = 7;

unsigned bitOf(formats::Shape shape) {
    return 1U << static_cast<unsigned>(shape);
}

bool takesLayer(const FeatureMatch& match, const std::string& layer) {
    return match.layers.empty() || std::ranges::count(match.layers, layer) > 0;
}

bool namesLayer(const VectorStyle& style, const std::string& layer) {
    const auto names = [&](const auto& one) {
        return !one.selector.isPlain && std::ranges::any_of(one.selector.matches, [&](const FeatureMatch& match) {
            return takesLayer(match, layer);
        });
    };
    return std::ranges::any_of(style.classes, names);
}

/// The same on every machine, so that a layer keeps its colour.
size_t hashOf(std::string_view name) {
    size_t hash = 0;
    for (const char letter : name) hash = hash * 31 + static_cast<uint8_t>(letter);
    return hash;
}

std::optional<formats::Rgba> ownColour(std::string_view text, std::optional<double> opacity,
                                       const std::optional<DayNightColour>& tone, double usualOpacity) {
    std::optional<formats::Rgba> colour = text.empty() ? std::nullopt : parseColour(text);
    if (colour && !opacity && (*colour)[3] == 255) opacity = usualOpacity;
    if (!colour && opacity && tone) colour = formats::Rgba{tone->day[0], tone->day[1], tone->day[2], 255};
    if (colour && opacity)
        (*colour)[3] = static_cast<uint8_t>(std::lround((*colour)[3] * std::clamp(*opacity, 0.0, 1.0)));
    return colour;
}

}  // namespace

AttributeLookup::AttributeLookup(const formats::FeatureTable& table, std::span<const std::string> names)
    : table_(&table) {
    const auto lower = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
    for (const std::string& name : names) {
        for (uint32_t key = 0; key < table.keys.size(); ++key) {
            if (std::ranges::equal(table.keys[key], name, {}, lower, lower)) keys_.push_back(key);
        }
    }
}

std::string_view AttributeLookup::text(size_t feature) const {
    for (const uint32_t key : keys_) {
        if (const std::string_view value = table_->attribute(feature, key); !value.empty()) return value;
    }
    return {};
}

std::optional<double> AttributeLookup::number(size_t feature) const {
    const std::string_view value = text(feature);
    return value.empty() ? std::nullopt : parseNumber(value);
}

bool AttributeLookup::isSet(size_t feature) const {
    const std::string_view value = text(feature);
    return !value.empty() && value != "0" && value != "no" && value != "false";
}

bool AttributeLookup::isAnyOf(size_t feature, std::span<const std::string> values) const {
    return std::ranges::any_of(keys_, [&](uint32_t key) {
        const std::string_view value = table_->attribute(feature, key);
        return !value.empty() && (values.empty() || std::ranges::find(values, value) != values.end());
    });
}

Classifier::Classifier(const VectorStyle& style, const formats::FeatureTable& table, bool isKnown)
    : table_(table), allowsOverrides_(style.allowsOverrides) {
    const bool isIgnored = isKnown && std::ranges::count(style.ignoredLayers, table.name) > 0;
    const bool isPlain = !isIgnored && (!isKnown || !namesLayer(style, table.name));
    for (size_t i = 0; i < style.classes.size(); ++i) {
        const StyleClass& one = style.classes[i];
        if (one.selector.isPlain != isPlain) continue;
        const unsigned shapes = one.colour || one.isBackdrop ? everyShape : bitOf(formats::Shape::Area);
        addRules(one.selector, i, shapes, one.isBackdrop ? backdrops_ : classes_);
    }
    // An ignored layer keeps its backdrop rules, since it may still identify the schema.
    if (isIgnored) {
        classes_.clear();
        return;
    }
    if (isPlain && !classes_.empty()) classes_ = {classes_[hashOf(table.name) % classes_.size()]};
    for (size_t i = 0; i < style.labels.size(); ++i) {
        const FeatureSelector& selector = style.labels[i].selector;
        if (selector.isPlain ? isPlain && labels_.empty() : isKnown) addRules(selector, i, everyShape, labels_);
    }
    // A layer that the style only labels is not unknown.
    if (isPlain && !labels_.empty() && !style.labels[labels_[0].index].selector.isPlain &&
        std::ranges::any_of(style.classes, &StyleClass::isBackdrop)) {
        classes_.clear();
    }
}

void Classifier::addRules(const FeatureSelector& selector, size_t index, unsigned shapes,
                          std::vector<Rule>& rules) const {
    for (const FeatureMatch& match : selector.matches) {
        if (!takesLayer(match, table_.name)) continue;
        Rule rule{static_cast<uint16_t>(index), selector.shape ? shapes & bitOf(*selector.shape) : shapes};
        for (const FeatureMatch::Condition& condition : match.conditions) {
            rule.tests.push_back({AttributeLookup(table_, condition.keys), &condition});
        }
        rules.push_back(std::move(rule));
    }
}

std::optional<uint16_t> Classifier::first(std::span<const Rule> rules, size_t feature) const {
    const auto passes = [feature](const Test& test) {
        return test.attribute.isAnyOf(feature, test.condition->values) != test.condition->isNegated;
    };
    for (const Rule& rule : rules) {
        if ((rule.shapes & bitOf(table_.shape(feature))) != 0 && std::ranges::all_of(rule.tests, passes))
            return rule.index;
    }
    return std::nullopt;
}

StyleOverrides Classifier::overridesOf(size_t feature, const StyleClass& styleClass) const {
    if (!allowsOverrides_ || !styleClass.selector.isPlain) return {};
    if (table_.shape(feature) == formats::Shape::Point) {
        const std::string_view size = markerSize_.text(feature);
        StyleOverrides overrides{.colour = ownColour(markerColour_.text(feature), std::nullopt, styleClass.colour, 1)};
        if (size == "small" || size == "large") overrides.widthPx = styleClass.dotPx * (size == "small" ? 0.7F : 1.5F);
        return overrides;
    }
    // The opacities that the simplestyle specification gives to a colour that comes without one.
    StyleOverrides overrides{ownColour(fill_.text(feature), fillOpacity_.number(feature), styleClass.fill, 0.6),
                             ownColour(stroke_.text(feature), strokeOpacity_.number(feature), styleClass.colour, 1)};
    if (const auto px = strokeWidth_.number(feature))
        overrides.widthPx = static_cast<float>(std::clamp(*px, 0.0, 200.0));
    return overrides;
}

int Classifier::levelOf(size_t feature) const {
    const std::string_view brunnel = brunnel_.text(feature);
    if (brunnel == "tunnel" || tunnel_.isSet(feature)) return -1;
    if (brunnel != "bridge" && !bridge_.isSet(feature)) return 0;
    return static_cast<int>(std::clamp(layer_.number(feature).value_or(1), 1.0, 3.0));
}

std::pair<double, double> Classifier::heightsOf(size_t feature, const StyleClass& styleClass) const {
    constexpr double tallestM = 1000;
    if (isFlat_.isSet(feature) || layer_.number(feature).value_or(0) < 0) return {0, 0};
    const double topM = std::clamp(height_.number(feature).value_or(styleClass.heightM), 0.0, tallestM);
    return {std::clamp(minHeight_.number(feature).value_or(0), 0.0, topM), topM};
}

double Classifier::rankOf(size_t feature) const {
    return rank_.number(feature).value_or(0) - std::log10(std::max(population_.number(feature).value_or(1), 1.0));
}

std::optional<uint16_t> findBackdrop(const VectorStyle& style, std::span<const formats::FeatureTable> tables) {
    std::optional<uint16_t> best;
    if (std::ranges::none_of(style.classes, &StyleClass::isBackdrop)) return best;
    for (const formats::FeatureTable& table : tables) {
        const Classifier classifier(style, table, true);
        // A schema shows in a layer's first features.
        for (size_t feature = 0; feature < std::min<size_t>(table.size(), 16); ++feature) {
            const std::optional<uint16_t> found = classifier.backdropOf(feature);
            if (found && (!best || *found < *best)) best = found;
        }
    }
    return best;
}

std::vector<Classifier> makeClassifiers(const VectorStyle& style, std::span<const formats::FeatureTable> tables,
                                        bool hasBackdrop) {
    const bool isKnown = hasBackdrop || std::ranges::none_of(style.classes, &StyleClass::isBackdrop);
    std::vector<Classifier> classifiers;
    classifiers.reserve(tables.size());
    for (const formats::FeatureTable& table : tables) classifiers.emplace_back(style, table, isKnown);
    return classifiers;
}

}  // namespace geodrape::vectors
