#pragma once

#include <map>
#include <memory>
#include <string>

#include "scene/loading/load_context.hpp"
#include "scene/loading/source_loads.hpp"

namespace geodrape::scene {

/// Where the camera goes when a map has opened, if the user has not moved it since.
enum class MapFraming { Stay, FromOrbit, Close };

/// Opens maps, elevation and vectors. Each layer takes its place on top of its stack at once, and is filled when its
/// source has opened in the background.
class SourceOpener {
public:
    SourceOpener(const LoadContext& context, SourceLoads& loads)
        : scene_(context.scene),
          viewport_(context.viewport),
          services_(context.services),
          notices_(context.notices),
          ids_(context.ids),
          order_(context.order),
          loads_(loads) {}

    void openMap(const std::string& source, MapFraming framing = MapFraming::Stay);
    /// Adds a map that is open already.
    void addMap(std::string source, std::unique_ptr<tiles::MapTileSource> tileSource);
    void addDemoMap();
    /// With `frame`, the camera goes to the source's area once it has opened, unless the user has moved the camera.
    void openTerrain(const std::string& source, bool frame = false);
    /// `fallbackCrs` applies if the source names no CRS.
    void openVectors(const std::string& source, bool frame = false, const std::string& fallbackCrs = {});

    /// Whether the stack of maps has room for one more. If not, it posts a failure that names the source.
    bool checkRoomForMap(const std::string& source);
    /// The metadata of a map that comes from raster files, or null.
    std::shared_ptr<const tiles::RasterFacts> rasterOfMap(LayerId map) const;
    /// Returns the function that georeferences this layer again when the layers' common datum changes.
    Realigner realignerOf(LayerId id);
    /// Call it when the scene is replaced.
    void reset() { mapRasters_.clear(); }

private:
    Scene& scene_;
    Viewport& viewport_;
    Services& services_;
    Notices& notices_;
    LayerIds& ids_;
    OpeningOrder& order_;
    SourceLoads& loads_;
    std::map<LayerId, std::shared_ptr<const tiles::RasterFacts>> mapRasters_;
};

}  // namespace geodrape::scene
