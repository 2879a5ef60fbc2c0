#pragma once

#include <array>
#include <string_view>

#include "base/named_values.hpp"
#include "vectors/style/vector_style.hpp"

// The one list of a vector style's stored members, with their keys and limits. A style is stored in two forms, which
// both follow this list and differ in how they spell each type of value: the style file that people write
// (style_json.cpp), and the exact copy inside a project (scene/project/style_mapping.cpp).
namespace geodrape::vectors {

constexpr double largestStyleDistanceM = 1e9;
constexpr double largestStylePx = 200;
/// The least distance and size of a stop in a SizeRamp, which is a size that varies with distance from the eye.
constexpr double nearestRampStopM = 1;
constexpr double smallestRampPx = 0.01;
constexpr double shortestDashPx = 0.5;
constexpr auto styleShapeNames = std::to_array<Named<formats::Shape>>(
    {{formats::Shape::Point, "point"}, {formats::Shape::Line, "line"}, {formats::Shape::Area, "area"}});

/// A member's key in each stored form.
struct StyleKey {
    /// Null for a member that a style file cannot set.
    const char* inFile;
    const char* inProject;
    /// A second spelling that a style file may use.
    const char* aliasInFile = nullptr;
    /// Whether a project leaves the member out if it is an empty list.
    bool isOmittedIfEmpty = false;
};

// Each of these calls visit(key, value) for each member, or visit(key, value, most) for a number from 0 to `most`.
// Projects are written in this order.

template <class Visitor>
void forEachStyleMember(FeatureSelector& selector, VisibleRange& range, const Visitor& visit) {
    visit(StyleKey{nullptr, "plain"}, selector.isPlain);
    visit(StyleKey{"match", "matches"}, selector.matches);
    visit(StyleKey{"shape", "shape"}, selector.shape);
    visit(StyleKey{"beyond", "beyond_m"}, range.beyondM, largestStyleDistanceM);
    visit(StyleKey{"within", "within_m"}, range.withinM, largestStyleDistanceM);
}

template <class Visitor>
void forEachStyleMember(StyleClass& rule, const Visitor& visit) {
    forEachStyleMember(rule.selector, rule.visibleRange, visit);
    visit(StyleKey{"backdrop", "backdrop"}, rule.isBackdrop);
    visit(StyleKey{"fill", "fill"}, rule.fill);
    visit(StyleKey{"colour", "colour", "color"}, rule.colour);
    visit(StyleKey{"width", "width"}, rule.width);
    visit(StyleKey{"dot", "dot_px"}, rule.dotPx, largestStylePx);
    visit(StyleKey{"casing", "casing"}, rule.casing);
    visit(StyleKey{"casingWidth", "casing_px"}, rule.casingPx, largestStylePx);
    visit(StyleKey{"casingWithin", "casing_within_m"}, rule.casingWithinM, largestStyleDistanceM);
    visit(StyleKey{"dashes", "dashes_px"}, rule.dashesPx);
    visit(StyleKey{"flat", "flat"}, rule.liesFlat);
    visit(StyleKey{"walls", "walls"}, rule.walls);
    visit(StyleKey{"wallsWithin", "walls_within_m"}, rule.wallsWithinM, 20000.0);
    visit(StyleKey{"height", "height_m"}, rule.heightM, 1000.0);
}

template <class Visitor>
void forEachStyleMember(LabelClass& label, const Visitor& visit) {
    forEachStyleMember(label.selector, label.visibleRange, visit);
    visit(StyleKey{"text", "text"}, label.textKeys);
    visit(StyleKey{"size", "size"}, label.size);
    visit(StyleKey{"colour", "colour", "color"}, label.colour);
    visit(StyleKey{"halo", "halo"}, label.halo);
    visit(StyleKey{"icon", "icon"}, label.icon);
    visit(StyleKey{"bold", "bold"}, label.isBold);
    visit(StyleKey{"capitals", "capitals"}, label.inCapitals);
    visit(StyleKey{"sign", "sign"}, label.isSign);
}

template <class Visitor>
void forEachStyleMember(VectorStyle& style, const Visitor& visit) {
    visit(StyleKey{"classes", "classes"}, style.classes);
    visit(StyleKey{"labels", "labels"}, style.labels);
    visit(StyleKey{.inFile = "ignore", .inProject = "ignore", .isOmittedIfEmpty = true}, style.ignoredLayers);
    visit(StyleKey{nullptr, "own_looks"}, style.allowsOverrides);
}

}  // namespace geodrape::vectors
