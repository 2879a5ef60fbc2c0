#pragma once

#include "render/gl_objects.hpp"
#include "scene/frame.hpp"

namespace geodrape {

/// The textures and uniforms of shaders/close_up.glsl.
class CloseUp {
public:
    /// The ground is displaced up to so far from the eye.
    static constexpr double displacedWithinM = 90;

    CloseUp();

    void bind(const View& view, const Relief& relief) const;

private:
    GlTexture materials_ = makeTexture(GL_TEXTURE_2D_ARRAY);
    GlBuffer uniforms_ = makeBuffer();
};

}  // namespace geodrape
