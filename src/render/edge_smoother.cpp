#include "render/edge_smoother.hpp"

#include <array>

#include "render/pipeline.hpp"

namespace geodrape::render {
namespace {

/// Four sample offsets on a rotated grid, as in 4x MSAA. The final zero restores the G-buffer for picking.
constexpr auto jittersPx =
    std::to_array<glm::vec2>({{0.125F, 0.375F}, {-0.125F, -0.375F}, {0.375F, -0.125F}, {-0.375F, 0.125F}, {0, 0}});

bool wantsSmoothing(const scene::Frame& frame) {
    // The bare globe's outline is lost in its haze.
    const bool hasEdges = frame.ground.hasRelief || !frame.files.empty();
    return hasEdges && frame.detail.antiAliasing && !frame.appearance.flat && !frame.stretchedToPx;
}

}  // namespace

bool EdgeSmoother::isMidway() const {
    return samples_ % jittersPx.size() != 0;
}

bool EdgeSmoother::addSample(Pipeline& pipeline) {
    if (!pipeline.lastFrame || samples_ == jittersPx.size() || !wantsSmoothing(*pipeline.lastFrame)) return false;
    const scene::Frame& frame = *pipeline.lastFrame;
    const RenderTarget& picture = pipeline.picture;
    FrameUniforms uniforms = FrameUniforms::of(frame);
    if (samples_ == 0) {
        if (blended_.sizePx != picture.sizePx) blended_ = RenderTarget(picture.sizePx, GL_RGBA8, 0);
        uniforms.bind(pipeline.frameUniforms);
        blended_.bind();
        pipeline.drape.draw(frame, pipeline.atlas.texture());
    }
    uniforms.jitterPx = jittersPx.at(samples_++);
    uniforms.bind(pipeline.frameUniforms);
    pipeline.timer.beginFrame(false);
    pipeline.drawSurfaces(frame);
    blended_.bind();
    if (samples_ < jittersPx.size()) {
        glEnable(GL_BLEND);
        glBlendColor(0, 0, 0, 1.F / static_cast<float>(samples_ + 1));
        glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
        pipeline.drape.draw(frame, pipeline.atlas.texture(), true);
        glDisable(GL_BLEND);
    }
    blended_.copyColourTo(picture.framebuffer.name(), picture.sizePx);
    if (samples_ == jittersPx.size()) blended_ = {};
    picture.bind();
    if (frame.labels) pipeline.labels->draw(frame);
    return true;
}

}  // namespace geodrape::render
