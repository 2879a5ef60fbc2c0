#include "render/renderer.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "render/atlas_preview.hpp"
#include "render/bindings.hpp"
#include "render/edge_smoother.hpp"
#include "render/pipeline.hpp"

namespace geodrape::render {
namespace {

template <class Pass>
Pass& getOrCreate(std::optional<Pass>& pass) {
    return pass ? *pass : pass.emplace();
}

}  // namespace

struct Renderer::State {
    explicit State(const Driver& of) : driver(of), pipeline(of) {}

    Driver driver;
    Pipeline pipeline;
    EdgeSmoother smoother;
    AtlasPreview preview;
    int drawCalls = 0;
    bool timesGpu = false;
};

Renderer::Renderer(const Driver& driver) : state_(std::make_unique<State>(driver)) {}

Renderer::~Renderer() = default;

const Driver& Renderer::driver() const {
    return state_->driver;
}

tiles::TileAtlas& Renderer::atlas() {
    return state_->pipeline.atlas;
}

terrain::GroundStore& Renderer::groundStore() {
    return state_->pipeline.ground.store();
}

AtlasStatus Renderer::atlasStatus() const {
    return state_->pipeline.atlas.status();
}

scene::Filtering Renderer::automaticFiltering() const {
    return driver().software ? scene::Filtering::Bilinear : scene::Filtering::Anisotropic;
}

bool Renderer::draw(const scene::Frame& frame) {
    State& state = *state_;
    Pipeline& pipeline = state.pipeline;
    if (pipeline.lastFrame == frame) {
        pipeline.picture.bind();
        return false;
    }
    const bool isJittered = state.smoother.isMidway();
    state.smoother.restart();
    const bool sameSurfaces = pipeline.lastFrame && pipeline.lastFrame->hasSameSurfaces(frame) && !isJittered &&
                              GroundPass::isLeftToDrape(*pipeline.lastFrame) == GroundPass::isLeftToDrape(frame);
    const bool sameDrape = sameSurfaces && pipeline.lastFrame->drape == frame.drape;
    const bool sameBuildings = sameSurfaces && pipeline.lastFrame->buildings == frame.buildings;
    pipeline.lastFrame = frame;
    if (pipeline.picture.sizePx != frame.view.sizePx())
        pipeline.picture = RenderTarget(frame.view.sizePx(), GL_RGBA8, 0);

    FrameUniforms::of(frame).bind(pipeline.frameUniforms);
    glBindTextureUnit(bindings::paletteTexture, pipeline.palette.name());
    state.drawCalls = 0;
    pipeline.timer.beginFrame(std::exchange(state.timesGpu, false));
    const auto run = [&](scene::Step step, const auto& pass) { state.drawCalls += pipeline.timer.time(step, pass); };
    // While tiles stream into a still view, the G-buffer is unchanged and only the drape is redrawn.
    if (!sameSurfaces) state.drawCalls += pipeline.drawSurfaces(frame);
    if (frame.drape && !sameDrape)
        run(scene::Step::Vectors, [&] { return getOrCreate(pipeline.vectors).draw(*frame.drape, frame.displayScale); });
    if (frame.buildings && !sameBuildings)
        run(scene::Step::Buildings, [&] { return getOrCreate(pipeline.buildings).draw(frame); });
    run(scene::Step::Drape, [&] {
        pipeline.picture.bind();
        pipeline.drape.draw(frame, pipeline.atlas.texture());
        return 1;
    });
    if (frame.labels) run(scene::Step::Labels, [&] { return getOrCreate(pipeline.labels).draw(frame); });
    return true;
}

bool Renderer::smoothEdges() {
    return state_->smoother.addSample(state_->pipeline);
}

void Renderer::drawFinished(const scene::Frame& frame) {
    draw(frame);
    for (bool more = true; more;) more = smoothEdges();
}

void Renderer::addCosts(scene::FrameCost& cost) {
    cost.cpu.add(state_->pipeline.timer.cpu());
    cost.gpu = state_->pipeline.timer.gpu();
    cost.drawCalls = state_->drawCalls;
    state_->timesGpu = true;
}

int Renderer::drawCalls() const {
    return state_->drawCalls;
}

void Renderer::finish() const {
    glFinish();
}

void Renderer::present() const {
    const Pipeline& pipeline = state_->pipeline;
    pipeline.picture.copyColourTo(0, pipeline.lastFrame->stretchedToPx.value_or(pipeline.picture.sizePx));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

formats::Image Renderer::readPicture() const {
    formats::Image image(state_->pipeline.picture.sizePx.x, state_->pipeline.picture.sizePx.y);
    glGetTextureImage(state_->pipeline.picture.colour.name(), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                      static_cast<GLsizei>(image.rgba.size()), image.rgba.data());
    for (int top = 0, bottom = image.height - 1; top < bottom; ++top, --bottom) {
        std::swap_ranges(image.pixel(0, top), image.pixel(0, top + 1), image.pixel(0, bottom));
    }
    return image;
}

DepthPicker Renderer::picker() const {
    return DepthPicker(state_->pipeline);
}

void* Renderer::drawAtlasPreview(int sidePx) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui takes a texture's name as a pointer.
    return reinterpret_cast<void*>(uintptr_t{state_->preview.draw(state_->pipeline.atlas.texture(), sidePx)});
}

}  // namespace geodrape::render
