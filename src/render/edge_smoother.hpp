#pragma once

#include <cstddef>

#include "render/gl_objects.hpp"

namespace geodrape::render {

struct Pipeline;

/// Progressive anti-aliasing of a still frame: draws its surfaces again, shifted by part of a pixel, and blends in the
/// pixels at their silhouettes.
class EdgeSmoother {
public:
    /// Blends one more sample into the pipeline's picture, and leaves the picture bound. Returns false, and does
    /// nothing, if the picture has all its samples, anti-aliasing is off, or the frame shows only the smooth globe, is
    /// drawn in flat colours with no lighting, or is at reduced resolution.
    bool addSample(Pipeline& pipeline);
    /// Whether smoothing has begun but not finished. The G-buffer then holds shifted surfaces, so the next frame must
    /// draw them again even if they have not changed.
    bool isMidway() const;
    /// Call it for each new frame.
    void restart() { samples_ = 0; }

private:
    /// The picture without its labels, while samples are being added.
    RenderTarget blended_;
    size_t samples_ = 0;
};

}  // namespace geodrape::render
