#pragma once

#include "render/gl_objects.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// The texture and uniforms of shaders/viewshed.glsl.
class ViewshedOverlay {
public:
    /// The frame must have a viewshed.
    void bind(const scene::Frame& frame);

private:
    std::shared_ptr<const analysis::Viewshed> uploaded_;
    GlTexture cells_;
    GlBuffer uniforms_ = makeBuffer();
};

}  // namespace geodrape::render
