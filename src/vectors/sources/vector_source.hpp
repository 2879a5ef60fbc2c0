#pragma once

#include <filesystem>
#include <memory>

#include "base/progress.hpp"
#include "geo/layer_crs.hpp"
#include "tiles/sources/tile_set.hpp"
#include "vectors/feature_set.hpp"
#include "vectors/style/vector_style.hpp"
#include "vectors/vector_parts.hpp"

namespace geodrape::vectors {

/// A vector tile set, or a vector file that has been read whole. Immutable.
struct VectorSource {
    /// A short display name, with no API key in it.
    std::string name;
    std::string credit;
    /// The place to fly to.
    geo::GeoBox focus;
    /// Exactly one of these two is set. A tile set's minimum and maximum zoom are always filled in.
    std::optional<tiles::TileSet> tiles;
    std::shared_ptr<const FeatureSet> file;
    /// Warnings for the user, each naming the source.
    std::vector<std::string> warnings;
    // These are set only for a file.
    /// The name of OGR's driver.
    std::string format;
    geo::LayerCrsList crs;
};

/// A vector source together with the display settings that were given with it.
struct OpenedVectors {
    std::shared_ptr<const VectorSource> source;
    // These come from SOURCE#SETTINGS.
    /// Null for a file with no style setting; the caller then gives it a plainStyle().
    std::shared_ptr<const VectorStyle> style;
    /// Whether the style's night colours are used.
    bool byNight = false;
    VectorParts parts;
    float opacity = 1;
};

/// Opens SOURCE or SOURCE#SETTINGS, which may take long. `fallbackCrs` is as `--crs`, for a file that names none. A
/// file is placed through the datum that all layers share (`site`). Throws InputError, UsageError for a malformed
/// setting, or Cancelled.
OpenedVectors openVectors(const std::string& source, const std::string& fallbackCrs, net::Network& network,
                          Progress& progress, const geo::Site* site = nullptr);

/// Reads a style file. Throws InputError.
VectorStyle loadStyle(const std::filesystem::path& path);

/// Whether a bare FILE argument holds vectors. It looks only briefly, and asks no server.
bool looksLikeVectors(const std::string& path);

/// A public vector tile service that can be opened by name.
struct VectorPreset {
    /// What `--vector` takes.
    std::string_view name;
    std::string_view title;
    std::string_view credit;
    /// The URL of its TileJSON.
    std::string_view url;
};
std::span<const VectorPreset> vectorPresets();

}  // namespace geodrape::vectors
