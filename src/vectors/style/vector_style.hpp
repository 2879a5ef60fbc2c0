#pragma once

#include <array>
#include <cmath>

#include "formats/mesh_data.hpp"
#include "formats/vector/feature_table.hpp"

// What docs/vectors.md calls a style. Sizes are in pixels of an ordinary display.
namespace geodrape {

/// A style's distances are those at which a view with this focal length, the usual one, has the same scale.
constexpr double styleFocalPx = 869;
/// Classes, and label classes, in one style.
constexpr size_t mostStyleClasses = 250;

struct Tone {
    Rgba day{};
    Rgba night{};

    const Rgba& at(bool byNight) const { return byNight ? night : day; }
    bool isOpaque() const { return day[3] == 255 && night[3] == 255; }
    bool operator==(const Tone&) const = default;
};

/// A size that follows the distance, by equal factors between its stops.
struct Sizes {
    static constexpr size_t mostStops = 4;
    struct Stop {
        float distanceM;
        float px;
        bool operator==(const Stop&) const = default;
    };
    /// The nearest first. There is always one.
    std::vector<Stop> stops;

    explicit Sizes(float px) : stops{{1000, px}} {}
    double at(double distanceM) const;
    bool operator==(const Sizes&) const = default;
};

/// The distances at which something shows.
struct Showing {
    float beyondM = 0;
    float withinM = INFINITY;

    bool operator==(const Showing&) const = default;
};

struct FeatureMatch {
    /// It holds if any of the keys has any of the values.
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

/// Which features a class takes.
struct FeatureSelector {
    /// Any one is enough.
    std::vector<FeatureMatch> matches{FeatureMatch()};
    std::optional<Shape> shape;
    /// It takes only the layers that no other class names.
    bool isPlain = false;

    bool operator==(const FeatureSelector&) const = default;
};

struct StyleClass {
    FeatureSelector selector;
    Showing showing;
    /// Its fill covers each tile in which it finds a feature.
    bool isBackdrop = false;
    std::optional<Tone> fill;
    /// Of lines, outlines and dots.
    std::optional<Tone> colour;
    Sizes width{2};
    float dotPx = 9;
    std::optional<Tone> casing;
    /// On each side.
    float casingPx = 1;
    float casingWithinM = INFINITY;
    /// A dash and a gap.
    std::optional<std::array<float, 2>> dashesPx;
    /// Its lines lie flat on the ground, and so look thinner from the side.
    bool liesFlat = false;
    /// Its areas are buildings.
    std::optional<Tone> walls;
    float wallsWithinM = 2000;
    /// Of a building that states none.
    float heightM = 8;

    bool operator==(const StyleClass&) const = default;
};

struct LabelClass {
    FeatureSelector selector;
    Showing showing;
    /// The first of these attributes that a feature has is its text.
    std::vector<std::string> textKeys{"name", "name:latin", "name_en", "title"};
    Sizes size{12};
    Tone colour{{40, 42, 48, 255}, {232, 234, 240, 255}};
    Tone halo{{255, 255, 255, 230}, {18, 22, 30, 230}};
    /// A character of the icon font, or 0.
    char32_t icon = 0;
    bool isBold = false;
    bool inCapitals = false;
    /// The text stands upright on a plate of the halo's colour.
    bool isSign = false;

    bool operator==(const LabelClass&) const = default;
};

struct VectorStyle {
    /// The lowest first. A feature takes the first that selects it.
    std::vector<StyleClass> classes;
    /// The most important first.
    std::vector<LabelClass> labels;
    /// Layers that no class takes and that are not drawn plainly either.
    std::vector<std::string> ignoredLayers;
    /// Whether simplestyle attributes override the plain classes.
    bool ownLooks = true;

    bool operator==(const VectorStyle&) const = default;
};

/// For any data. With several colours, each layer gets one of them; `firstColour` picks where the palette starts.
VectorStyle plainStyle(size_t colours, size_t firstColour = 0);
/// The street map, for the OpenMapTiles, Shortbread and Protomaps schemas.
VectorStyle builtinStyle();
/// With the plain classes added. Throws InputError, which names `subject` and the member at fault.
VectorStyle parseStyle(std::string_view json, std::string_view subject);

/// #RGB, #RGBA, #RRGGBB or #RRGGBBAA, with or without the #, or one of CSS's basic names.
std::optional<Rgba> parseColour(std::string_view text);
/// The character of the icon font with this name.
std::optional<char32_t> findIcon(std::string_view name);

}  // namespace geodrape
