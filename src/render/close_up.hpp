#pragma once

#include "render/gl_objects.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// The procedural materials for terrain near the eye: the textures and uniforms of shaders/close_up.glsl.
class CloseUp {
public:
    /// The ground is tessellated and displaced within this distance of the eye.
    static constexpr double displacedWithinM = 90;

    CloseUp();

    void bind(const geo::View& view, const scene::Relief& relief) const;

private:
    GlTexture materials_ = makeTexture(GL_TEXTURE_2D_ARRAY);
    GlBuffer uniforms_ = makeBuffer();
};

}  // namespace geodrape::render
