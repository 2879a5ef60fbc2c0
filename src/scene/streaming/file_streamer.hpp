#pragma once

#include <map>

#include "geo/geo_volume.hpp"
#include "models/stream/chunk_stream.hpp"
#include "scene/frame.hpp"
#include "scene/services.hpp"
#include "scene/viewport.hpp"

namespace geodrape::scene {

/// What FileStreamer::update() has selected for one frame.
struct StreamedFiles {
    std::vector<FrameFile> files;
    /// The bounding volumes of the chunks that a map is draped on.
    std::vector<geo::GeoVolume> mapSurfaces;
    /// The bounding volumes of all chunks, if there are vector layers to drape.
    std::vector<geo::GeoVolume> vectorSurfaces;
    /// A lower bound on the distance from the camera to any chunk.
    double nearestM = INFINITY;
};

/// Totals over all meshes and clouds, for the last frame.
struct FileStats {
    /// The number of chunks that are loading.
    size_t loading = 0;
    uint64_t drawnPoints = 0;
    uint64_t drawnTriangles = 0;
    size_t cloudBytes = 0;
    size_t meshBytes = 0;
    std::vector<std::string> problems;
};

/// Streams the chunks (the contents of LOD nodes) of each visible mesh and cloud, and divides the point and memory
/// budgets between the files.
class FileStreamer {
public:
    explicit FileStreamer(Services& services) : services_(services) {}

    /// An upper bound on the memory that the visible files would take if they were loaded whole.
    static size_t bytesIfWhole(const Scene& scene);

    StreamedFiles update(const Scene& scene, const Viewport& viewport, const geo::View& selectingView, size_t maxBytes);
    const FileStats& stats() const { return stats_; }

private:
    struct Stream {
        std::shared_ptr<const models::ChunkTree> tree;
        std::shared_ptr<const models::Projection> projection;
        std::unique_ptr<models::ChunkStream> chunks;
        std::vector<models::DrawnChunk> drawn;
        glm::dmat4 toEarth{1};
        /// True after the LOD tree was replaced by a fuller one, while the old chunks show until the new ones have
        /// loaded.
        bool showsOldChunks = false;
    };

    const Stream& advance(const FileLayer& file, const geo::View& view, const models::StreamLimits& limits);

    Services& services_;
    std::map<LayerId, Stream> streams_;
    FileStats stats_;
};

}  // namespace geodrape::scene
