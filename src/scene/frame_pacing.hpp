#pragma once

namespace geodrape::scene {

/// Time limits and animation times for streaming. The defaults keep a window smooth; forPicture() finishes a still
/// picture as soon as possible.
struct FramePacing {
    /// The time per frame that may go to GPU uploads.
    double uploadSeconds = 0.004;
    /// The time for a tile to fade in, and for the terrain to geomorph.
    double fadeSeconds = 0.25;
    /// Tiles are also fetched for where the camera will be this much later.
    double lookAheadSeconds = 0.3;

    static FramePacing forPicture() { return {1, 0, 0}; }
};

}  // namespace geodrape::scene
