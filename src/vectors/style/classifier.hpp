#pragma once

#include "vectors/style/vector_style.hpp"

namespace geodrape::vectors {

/// Reads a feature attribute that may go by several names, in any letter case. The first name that is set counts.
class AttributeLookup {
public:
    AttributeLookup(const formats::FeatureTable& table, std::span<const std::string> names);
    AttributeLookup(const formats::FeatureTable& table, std::initializer_list<std::string> names)
        : AttributeLookup(table, std::span(names.begin(), names.size())) {}

    bool exists() const { return !keys_.empty(); }
    std::string_view text(size_t feature) const;
    /// The first value for which `suits` is true, or else the first value.
    template <class Suits>
    std::string_view firstText(size_t feature, Suits suits) const {
        for (const uint32_t key : keys_) {
            const std::string_view value = table_->attribute(feature, key);
            if (!value.empty() && (keys_.size() == 1 || suits(value))) return value;
        }
        return text(feature);
    }
    std::optional<double> number(size_t feature) const;
    /// Whether the feature has the attribute, and it is not 0, "no" or "false".
    bool isSet(size_t feature) const;
    /// Whether any of the names has one of `values`. If `values` is empty, any value matches.
    bool isAnyOf(size_t feature, std::span<const std::string> values) const;

private:
    const formats::FeatureTable* table_;
    std::vector<uint32_t> keys_;
};

/// The style that a feature's own simplestyle attributes set. What they do not set is empty.
struct StyleOverrides {
    std::optional<formats::Rgba> fill;
    std::optional<formats::Rgba> colour;
    /// The width of its line, or the diameter of its dot.
    std::optional<float> widthPx;
};

/// Matches one table's features to style classes. The style and the table must outlive it.
class Classifier {
public:
    /// `isKnown` says that the data is in the schema that the style was written for. If it is not, the table gets the
    /// fallback (plain) classes even if another class names it.
    Classifier(const VectorStyle& style, const formats::FeatureTable& table, bool isKnown);

    std::optional<uint16_t> classOf(size_t feature) const { return first(classes_, feature); }
    std::optional<uint16_t> labelClassOf(size_t feature) const { return first(labels_, feature); }
    std::optional<uint16_t> backdropOf(size_t feature) const { return first(backdrops_, feature); }

    StyleOverrides overridesOf(size_t feature, const StyleClass& styleClass) const;
    /// -1 in a tunnel, 0 on the ground, and 1 to 3 on bridges.
    int levelOf(size_t feature) const;
    /// The heights above the ground of a building's base and top.
    std::pair<double, double> heightsOf(size_t feature, const StyleClass& styleClass) const;
    /// A label's priority within its class. Lower ranks are placed first.
    double rankOf(size_t feature) const;

private:
    struct Test {
        AttributeLookup attribute;
        const FeatureMatch::Condition* condition;
    };
    struct Rule {
        uint16_t index;
        /// A bit for each Shape.
        unsigned shapes;
        std::vector<Test> tests;
    };
    void addRules(const FeatureSelector& selector, size_t index, unsigned shapes, std::vector<Rule>& rules) const;
    std::optional<uint16_t> first(std::span<const Rule> rules, size_t feature) const;

    const formats::FeatureTable& table_;
    bool allowsOverrides_;
    std::vector<Rule> classes_;
    std::vector<Rule> labels_;
    std::vector<Rule> backdrops_;
    AttributeLookup stroke_{table_, {"stroke"}};
    AttributeLookup strokeOpacity_{table_, {"stroke-opacity"}};
    AttributeLookup strokeWidth_{table_, {"stroke-width"}};
    AttributeLookup fill_{table_, {"fill"}};
    AttributeLookup fillOpacity_{table_, {"fill-opacity"}};
    AttributeLookup markerColour_{table_, {"marker-color"}};
    AttributeLookup markerSize_{table_, {"marker-size"}};
    AttributeLookup brunnel_{table_, {"brunnel"}};
    AttributeLookup bridge_{table_, {"bridge", "is_bridge"}};
    AttributeLookup tunnel_{table_, {"tunnel", "is_tunnel"}};
    AttributeLookup layer_{table_, {"layer"}};
    AttributeLookup height_{table_, {"render_height", "height"}};
    AttributeLookup minHeight_{table_, {"render_min_height", "min_height"}};
    AttributeLookup isFlat_{table_, {"hide_3d"}};
    AttributeLookup rank_{table_, {"rank", "pmap:rank", "min_zoom"}};
    AttributeLookup population_{table_, {"population"}};
};

/// The first backdrop (background fill) class that finds a feature in these tables.
std::optional<uint16_t> findBackdrop(const VectorStyle& style, std::span<const formats::FeatureTable> tables);
/// One classifier for each table. A style with backdrops is meant for one schema, and draws other data with its
/// fallback classes.
std::vector<Classifier> makeClassifiers(const VectorStyle& style, std::span<const formats::FeatureTable> tables,
                                        bool hasBackdrop);

}  // namespace geodrape::vectors
