#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geodrape {

/// SOURCE#SETTINGS, taken apart. Zooms are the source's own.
struct SourceSpec {
    /// A name, a path or a URL.
    std::string location;
    std::optional<int> minZoom;
    std::optional<int> maxZoom;
    float opacity = 1;
    /// From `scheme=tms` or `scheme=xyz`.
    std::optional<bool> rowsFromSouth;
    std::optional<std::string> credit;
    /// Of a raster; empty for its own.
    std::string crs;

    // Of heights.
    /// "terrarium", "mapbox" or empty.
    std::string encoding;
    /// From `blend=add`.
    bool adds = false;
    /// From `heights=ellipsoid` or `heights=sea`.
    std::optional<bool> overEllipsoid;
    /// From `positive=down` or `positive=up`.
    std::optional<bool> positiveDown;
    std::optional<double> unitM;
    std::optional<double> resolutionM;

    // Of vectors.
    /// "plain", a file's path, or empty.
    std::string style;
    /// From `light=night`.
    bool byNight = false;
    /// From `hide=`.
    std::vector<std::string> hidden;
};

/// The source without its settings. A `#` in the name of a file or folder that exists belongs to the name.
std::string_view locationOf(std::string_view source);
/// Throws UsageError.
SourceSpec parseSource(std::string_view source);

}  // namespace geodrape
