#pragma once

#include <array>
#include <cmath>

#include "formats/mesh_data.hpp"
#include "formats/vector/feature_table.hpp"

// A vector style, as docs/vectors.md describes it. Sizes are in logical pixels.
namespace geodrape::vectors {

/// Styles use a "style distance" in place of a zoom level: the depth from the eye to the ground, in a view with this
/// focal length (720 pixels high, with a 45-degree field of view). Any other view uses the depth at which that view
/// would show the same metres per pixel. See DisplayView::styleDistanceM().
constexpr double styleFocalPx = 869;
/// The limit on the classes, and on the label classes, of one style.
constexpr size_t maxStyleClasses = 250;

struct DayNightColour {
    formats::Rgba day{};
    formats::Rgba night{};

    const formats::Rgba& at(bool byNight) const { return byNight ? night : day; }
    bool isOpaque() const { return day[3] == 255 && night[3] == 255; }
    bool operator==(const DayNightColour&) const = default;
};

/// A size that varies with style distance, interpolated geometrically between stops.
struct SizeRamp {
    static constexpr size_t maxStops = 4;
    struct Stop {
        float distanceM;
        float px;
        bool operator==(const Stop&) const = default;
    };
    /// Sorted by distance, and never empty.
    std::vector<Stop> stops;

    explicit SizeRamp(float px) : stops{{1000, px}} {}
    double at(double distanceM) const;
    bool operator==(const SizeRamp&) const = default;
};

/// The range of style distances in which a class is drawn.
struct VisibleRange {
    float beyondM = 0;
    float withinM = INFINITY;

    bool operator==(const VisibleRange&) const = default;
};

/// A filter on a feature's layer and attributes. All of its conditions must hold.
struct FeatureMatch {
    /// A condition holds if any of the keys has any of the values.
    struct Condition {
        std::vector<std::string> keys;
        /// Empty for any value.
        std::vector<std::string> values;
        bool isNegated = false;
        bool operator==(const Condition&) const = default;
    };
    /// Empty for any layer.
    std::vector<std::string> layers;
    std::vector<Condition> conditions;

    bool operator==(const FeatureMatch&) const = default;
};

/// Which features a style class applies to.
struct FeatureSelector {
    /// A feature is selected if any one of these matches.
    std::vector<FeatureMatch> matches{FeatureMatch()};
    std::optional<formats::Shape> shape;
    /// Whether this is a fallback ("plain") class, which applies only to the source layers that no other class names.
    bool isPlain = false;

    bool operator==(const FeatureSelector&) const = default;
};

/// One rule of a style: which features it selects, and how their areas, lines, dots and buildings are drawn.
struct StyleClass {
    FeatureSelector selector;
    VisibleRange visibleRange;
    /// Whether the fill covers the whole of each tile in which the class finds a feature, as a background.
    bool isBackdrop = false;
    std::optional<DayNightColour> fill;
    /// The colour of lines, outlines and dots.
    std::optional<DayNightColour> colour;
    SizeRamp width{2};
    /// The diameter of the dot that a point is drawn as.
    float dotPx = 9;
    std::optional<DayNightColour> casing;
    /// The casing's width on each side.
    float casingPx = 1;
    /// The casing is drawn only within this style distance.
    float casingWithinM = INFINITY;
    /// The lengths of a dash and of a gap.
    std::optional<std::array<float, 2>> dashesPx;
    /// Whether lines lie flat on the ground, and so look thinner from the side.
    bool liesFlat = false;
    /// The colour of walls. If it is set, areas are extruded as buildings.
    std::optional<DayNightColour> walls;
    /// Buildings are extruded only within this style distance, which is longer for tall ones.
    float wallsWithinM = 2000;
    /// The height of a building that states none.
    float heightM = 8;

    bool operator==(const StyleClass&) const = default;
};

/// One labelling rule of a style: which features it selects, and how their text is drawn.
struct LabelClass {
    FeatureSelector selector;
    VisibleRange visibleRange;
    /// The first of these attributes that a feature has is its text.
    std::vector<std::string> textKeys{"name", "name:latin", "name_en", "title"};
    SizeRamp size{12};
    DayNightColour colour{{40, 42, 48, 255}, {232, 234, 240, 255}};
    DayNightColour halo{{255, 255, 255, 230}, {18, 22, 30, 230}};
    /// A character of the icon font, or 0.
    char32_t icon = 0;
    bool isBold = false;
    bool inCapitals = false;
    /// Whether the text is drawn like a road shield: horizontal on screen, on a rounded rectangle of the halo's colour.
    bool isSign = false;

    bool operator==(const LabelClass&) const = default;
};

/// The rules by which a vector layer is drawn and labelled.
struct VectorStyle {
    /// In drawing order, from the bottom up. A feature takes the first class that selects it.
    std::vector<StyleClass> classes;
    /// In order of priority, the highest first.
    std::vector<LabelClass> labels;
    /// The source layers that the style suppresses, from its `ignore` list. The fallback classes do not apply to them.
    std::vector<std::string> ignoredLayers;
    /// Whether simplestyle attributes override the fallback classes.
    bool allowsOverrides = true;

    bool operator==(const VectorStyle&) const = default;
};

/// A style of fallback classes only, which suits any data. With several colours, each source layer gets one;
/// `firstColour` picks where the palette starts.
VectorStyle plainStyle(size_t colours, size_t firstColour = 0);
/// The street map, for the OpenMapTiles, Shortbread and Protomaps schemas.
VectorStyle builtinStyle();
/// Parses a style and appends the fallback classes. Throws InputError, which names `subject` and the member at fault.
VectorStyle parseStyle(std::string_view json, std::string_view subject);

/// Parses #RGB, #RGBA, #RRGGBB or #RRGGBBAA, with or without the #, or one of CSS's basic names.
std::optional<formats::Rgba> parseColour(std::string_view text);
/// The character of the icon font with this name.
std::optional<char32_t> findIcon(std::string_view name);

}  // namespace geodrape::vectors
