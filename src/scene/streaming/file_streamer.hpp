#pragma once

#include <map>

#include "geo/geo_volume.hpp"
#include "models/stream/chunk_stream.hpp"
#include "scene/frame.hpp"
#include "scene/services.hpp"

namespace geodrape {

struct StreamedFiles {
    std::vector<FrameFile> files;
    /// Around the chunks that wear a map.
    std::vector<GeoVolume> mapSurfaces;
    /// Around all chunks, if there are vectors to lie on them.
    std::vector<GeoVolume> vectorSurfaces;
    /// No chunk is closer to the camera.
    double nearestM = INFINITY;
};

struct FileStats {
    size_t loading = 0;
    uint64_t drawnPoints = 0;
    uint64_t drawnTriangles = 0;
    size_t cloudBytes = 0;
    size_t meshBytes = 0;
    std::vector<std::string> problems;
};

/// Keeps a chunk stream for each file that shows, and divides the budgets between them.
class FileStreamer {
public:
    explicit FileStreamer(Services& services) : services_(services) {}

    /// No less than what the files that show would take if they were loaded whole.
    static size_t bytesIfWhole(const Scene& scene);

    StreamedFiles update(const Scene& scene, const View& selectingView, size_t maxBytes);
    const FileStats& stats() const { return stats_; }

private:
    struct Stream {
        std::shared_ptr<const ChunkTree> tree;
        std::shared_ptr<const Projection> projection;
        std::unique_ptr<ChunkStream> chunks;
        std::vector<DrawnChunk> drawn;
        glm::dmat4 toEarth{1};
        /// The tree was replaced by a fuller one, and the old chunks show until the new have come.
        bool bridging = false;
    };

    const Stream& advance(const FileLayer& file, const View& view, const StreamLimits& limits);

    Services& services_;
    std::map<LayerId, Stream> streams_;
    FileStats stats_;
};

}  // namespace geodrape
