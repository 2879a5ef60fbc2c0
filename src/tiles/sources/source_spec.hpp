#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geodrape::tiles {

/// A parsed SOURCE#SETTINGS argument. Zooms are the source's own, before 512-pixel tiles are split.
struct SourceSpec {
    /// A name, a path or a URL.
    std::string location;
    std::optional<int> minZoom;
    std::optional<int> maxZoom;
    float opacity = 1;
    /// From `scheme=tms` or `scheme=xyz`.
    std::optional<bool> rowsFromSouth;
    std::optional<std::string> credit;
    /// Overrides a raster's coordinate system, unless empty.
    std::string crs;

    // Settings for elevation sources.
    /// "terrarium", "mapbox" or empty.
    std::string encoding;
    /// From `blend=add`: its heights are added to those of the layers below.
    bool adds = false;
    /// From `heights=ellipsoid` or `heights=sea`.
    std::optional<bool> overEllipsoid;
    /// From `positive=down` or `positive=up`.
    std::optional<bool> positiveDown;
    /// Metres in one unit of the source's values.
    std::optional<double> unitM;
    std::optional<double> resolutionM;

    // Settings for vector sources.
    /// "plain" for the generic style that suits any data, the path of a style file, or empty.
    std::string style;
    /// From `light=night`: whether the style's night colours are used.
    bool byNight = false;
    /// From `hide=`: the parts that are not shown, such as labels or buildings.
    std::vector<std::string> hidden;
};

/// The source without its settings. A `#` in the name of a file or folder that exists belongs to the name.
std::string_view locationOf(std::string_view source);
/// Throws UsageError for an unknown or malformed setting.
SourceSpec parseSource(std::string_view source);

}  // namespace geodrape::tiles
