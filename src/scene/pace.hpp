#pragma once

namespace geodrape {

/// How long things may take. A window wants smooth frames; a picture wants to be finished.
struct Pace {
    double uploadSeconds = 0.004;
    /// For a tile to fade in, and for the ground to morph.
    double fadeSeconds = 0.25;
    /// Tiles are also fetched for where the camera will be this much later.
    double lookAheadSeconds = 0.3;

    static Pace forPicture() { return {1, 0, 0}; }
};

}  // namespace geodrape
