#pragma once

#include <memory>

#include "base/progress.hpp"
#include "geo/layer_crs.hpp"
#include "tiles/sources/tile_set.hpp"
#include "vectors/feature_set.hpp"
#include "vectors/style/vector_style.hpp"
#include "vectors/vector_parts.hpp"

namespace geodrape {

/// Vector tiles, or a file that has been read whole. It never changes.
struct VectorSource {
    /// Short, and free of keys.
    std::string name;
    std::string credit;
    /// The place to fly to.
    GeoBox focus;
    /// It has one of these two. The tiles' zooms are always there.
    std::optional<TileSet> tiles;
    std::shared_ptr<const FeatureSet> file;
    /// Sentences that name it.
    std::vector<std::string> warnings;
    // Of a file.
    /// The name of OGR's driver.
    std::string format;
    LayerCrsList crs;
};

struct OpenedVectors {
    std::shared_ptr<const VectorSource> source;
    // From its settings.
    /// Null for a file that names none, which is given a plain one.
    std::shared_ptr<const VectorStyle> style;
    bool byNight = false;
    VectorParts parts;
    float opacity = 1;
};

/// Opens SOURCE or SOURCE#SETTINGS, which may take long. `fallbackCrs` is as `--crs`, for a file that names none.
/// A file is placed by way of the site's datum. Throws InputError, UsageError for a malformed setting, or Cancelled.
OpenedVectors openVectors(const std::string& source, const std::string& fallbackCrs, Network& network,
                          Progress& progress, const Site* site = nullptr);

/// A style file. Throws InputError.
VectorStyle loadStyle(const std::string& path);

/// Whether a plain FILE argument holds vectors. It looks only briefly, and asks no server.
bool looksLikeVectors(const std::string& path);

struct VectorPreset {
    /// What `--vector` takes.
    std::string_view name;
    std::string_view title;
    std::string_view credit;
    /// Of its TileJSON.
    std::string_view url;
};
std::span<const VectorPreset> vectorPresets();

}  // namespace geodrape
