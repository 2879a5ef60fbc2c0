#include "render/renderer.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <utility>

#include "render/atlas_preview.hpp"
#include "render/bindings.hpp"
#include "render/building_pass.hpp"
#include "render/drape_pass.hpp"
#include "render/frame_uniforms.hpp"
#include "render/gl_atlas.hpp"
#include "render/ground_pass.hpp"
#include "render/label_pass.hpp"
#include "render/mesh_pass.hpp"
#include "render/pass_timer.hpp"
#include "render/point_pass.hpp"
#include "render/vector_pass.hpp"
#include "terrain/mesh/ground_mesh.hpp"

namespace geodrape::render {

namespace {

/// Four sample offsets on a rotated grid, as in 4x MSAA. The final zero restores the G-buffer for picking.
constexpr auto jittersPx =
    std::to_array<glm::vec2>({{0.125F, 0.375F}, {-0.125F, -0.375F}, {0.375F, -0.125F}, {-0.375F, 0.125F}, {0, 0}});

void blitColour(const RenderTarget& from, GLuint to, const glm::ivec2& toPx) {
    glBlitNamedFramebuffer(from.framebuffer.name(), to, 0, 0, from.sizePx.x, from.sizePx.y, 0, 0, toPx.x, toPx.y,
                           GL_COLOR_BUFFER_BIT, toPx == from.sizePx ? GL_NEAREST : GL_LINEAR);
}

template <class Pass>
Pass& getOrCreate(std::optional<Pass>& pass) {
    return pass ? *pass : pass.emplace();
}

}  // namespace

struct Renderer::State {
    explicit State(const Driver& of) : driver(of), drape(of) {}

    void drawSurfaces(const scene::Frame& frame);
    std::optional<glm::dvec3> pick(const glm::dvec2& shownPixel, int reachPx, bool onData) const;
    /// The depth of the mesh or cloud pixel nearest to `at`, or 0. `at` counts from the bottom left.
    float fileDepth(const glm::ivec2& at, int reachPx) const;

    Driver driver;
    GlAtlas atlas;
    GlBuffer frameUniforms = makeBuffer();
    GlTexture palette = makePalette();
    GroundPass ground;
    MeshPass meshes;
    PointPass points;
    /// These passes are created by the first frame that needs them.
    std::optional<VectorPass> vectors;
    std::optional<BuildingPass> buildings;
    std::optional<LabelPass> labels;
    DrapePass drape;
    AtlasPreview preview;
    RenderTarget picture;
    std::optional<scene::Frame> last;
    int drawCalls = 0;
    /// The picture without its labels, while its edges are being smoothed.
    RenderTarget smoothed;
    size_t jitters = 0;
    PassTimer timer;
    bool timesGpu = false;
};

Renderer::Renderer(const Driver& driver) : state_(std::make_unique<State>(driver)) {}

Renderer::~Renderer() = default;

const Driver& Renderer::driver() const {
    return state_->driver;
}

tiles::TileAtlas& Renderer::atlas() {
    return state_->atlas;
}

terrain::GroundStore& Renderer::groundStore() {
    return state_->ground.store();
}

AtlasStatus Renderer::atlasStatus() const {
    return state_->atlas.status();
}

scene::Filtering Renderer::automaticFiltering() const {
    return driver().software ? scene::Filtering::Bilinear : scene::Filtering::Anisotropic;
}

void Renderer::State::drawSurfaces(const scene::Frame& frame) {
    drawCalls += timer.time(scene::Step::Ground, [&] { return ground.draw(frame); });
    // With no such file a pass only frees what it had, and a query would wait for the pass before.
    const auto run = [&](scene::Step step, models::ModelKind kind, const auto& pass) {
        drawCalls += frame.has(kind) ? timer.time(step, pass) : pass();
    };
    run(scene::Step::Meshes, models::ModelKind::Mesh, [&] { return meshes.draw(frame); });
    run(scene::Step::Points, models::ModelKind::Cloud, [&] { return points.draw(frame); });
}

bool Renderer::draw(const scene::Frame& frame) {
    State& state = *state_;
    if (state.last == frame) {
        state.picture.bind();
        return false;
    }
    const bool isJittered = std::exchange(state.jitters, 0) % jittersPx.size() != 0;
    const bool sameSurfaces = state.last && state.last->hasSameSurfaces(frame) && !isJittered &&
                              GroundPass::isLeftToDrape(*state.last) == GroundPass::isLeftToDrape(frame);
    const bool sameDrape = sameSurfaces && state.last->drape == frame.drape;
    const bool sameBuildings = sameSurfaces && state.last->buildings == frame.buildings;
    state.last = frame;
    if (state.picture.sizePx != frame.view.sizePx()) state.picture = RenderTarget(frame.view.sizePx(), GL_RGBA8, 0);

    FrameUniforms::of(frame).bind(state.frameUniforms);
    glBindTextureUnit(bindings::paletteTexture, state.palette.name());
    state.drawCalls = 0;
    state.timer.beginFrame(std::exchange(state.timesGpu, false));
    const auto run = [&](scene::Step step, const auto& pass) { state.drawCalls += state.timer.time(step, pass); };
    // While tiles stream into a still view, the G-buffer is unchanged and only the drape is redrawn.
    if (!sameSurfaces) state.drawSurfaces(frame);
    if (frame.drape && !sameDrape)
        run(scene::Step::Vectors, [&] { return getOrCreate(state.vectors).draw(*frame.drape, frame.displayScale); });
    if (frame.buildings && !sameBuildings)
        run(scene::Step::Buildings, [&] { return getOrCreate(state.buildings).draw(frame); });
    run(scene::Step::Drape, [&] {
        state.picture.bind();
        state.drape.draw(frame, state.atlas.texture());
        return 1;
    });
    if (frame.labels) run(scene::Step::Labels, [&] { return getOrCreate(state.labels).draw(frame); });
    return true;
}

bool Renderer::smoothEdges() {
    State& state = *state_;
    if (!state.last || state.jitters == jittersPx.size()) return false;
    const scene::Frame& frame = *state.last;
    // The bare globe's outline is lost in its haze.
    const bool hasEdges = frame.ground.hasRelief || !frame.files.empty();
    if (frame.appearance.flat || frame.stretchedToPx || !frame.detail.antiAliasing || !hasEdges) return false;
    FrameUniforms uniforms = FrameUniforms::of(frame);
    if (state.jitters == 0) {
        if (state.smoothed.sizePx != state.picture.sizePx)
            state.smoothed = RenderTarget(state.picture.sizePx, GL_RGBA8, 0);
        uniforms.bind(state.frameUniforms);
        state.smoothed.bind();
        state.drape.draw(frame, state.atlas.texture());
    }
    uniforms.jitterPx = jittersPx.at(state.jitters++);
    uniforms.bind(state.frameUniforms);
    state.timer.beginFrame(false);
    const int drawCalls = state.drawCalls;
    state.drawSurfaces(frame);
    state.drawCalls = drawCalls;
    state.smoothed.bind();
    if (state.jitters < jittersPx.size()) {
        glEnable(GL_BLEND);
        glBlendColor(0, 0, 0, 1.F / static_cast<float>(state.jitters + 1));
        glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
        state.drape.draw(frame, state.atlas.texture(), true);
        glDisable(GL_BLEND);
    }
    blitColour(state.smoothed, state.picture.framebuffer.name(), state.picture.sizePx);
    if (state.jitters == jittersPx.size()) state.smoothed = {};
    state.picture.bind();
    if (frame.labels) state.labels->draw(frame);
    return true;
}

void Renderer::drawFinished(const scene::Frame& frame) {
    draw(frame);
    for (bool more = true; more;) more = smoothEdges();
}

void Renderer::addCosts(scene::FrameCost& cost) {
    cost.cpu.add(state_->timer.cpu());
    cost.gpu = state_->timer.gpu();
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
    blitColour(state_->picture, 0, state_->last->stretchedToPx.value_or(state_->picture.sizePx));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

formats::Image Renderer::readPicture() const {
    formats::Image image(state_->picture.sizePx.x, state_->picture.sizePx.y);
    glGetTextureImage(state_->picture.colour.name(), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                      static_cast<GLsizei>(image.rgba.size()), image.rgba.data());
    for (int top = 0, bottom = image.height - 1; top < bottom; ++top, --bottom) {
        std::swap_ranges(image.pixel(0, top), image.pixel(0, top + 1), image.pixel(0, bottom));
    }
    return image;
}

float Renderer::State::fileDepth(const glm::ivec2& at, int reachPx) const {
    const geo::View& view = last->view;
    const glm::ivec2 corner = glm::max(at - reachPx, 0);
    const glm::ivec2 size = glm::min(at + reachPx + 1, view.sizePx()) - corner;
    if (size.x <= 0 || size.y <= 0) return 0;

    std::vector<float> onMeshes(static_cast<size_t>(size.x) * size.y);
    std::vector<float> onClouds(onMeshes.size());
    meshes.readDepth(corner, size, onMeshes);
    points.readDepth(corner, size, onClouds);
    float depth = 0;
    int leastSquared = INT32_MAX;
    for (int i = 0; i < size.x * size.y; ++i) {
        const glm::ivec2 offset = corner + glm::ivec2(i % size.x, i / size.x) - at;
        const int squared = offset.x * offset.x + offset.y * offset.y;
        const float nearer = std::max(onMeshes[i], onClouds[i]);
        if (nearer > 0 && squared < leastSquared) {
            depth = nearer;
            leastSquared = squared;
        }
    }
    return depth;
}

std::optional<glm::dvec3> Renderer::State::pick(const glm::dvec2& shownPixel, int reachPx, bool onData) const {
    if (!last) return std::nullopt;
    const scene::Frame& frame = *last;
    const geo::View& view = frame.view;
    const glm::dvec2 pixel =
        shownPixel * glm::dvec2(view.sizePx()) / glm::dvec2(frame.stretchedToPx.value_or(view.sizePx()));
    const glm::dvec3 ray = view.ray(pixel);
    const glm::ivec2 at(glm::floor(glm::dvec2(pixel.x, view.sizePx().y - 1 - std::floor(pixel.y))));
    const auto depthM = [&](float depth) { return depth > 0 ? frame.nearM / depth : INFINITY; };
    const double fileM = depthM(fileDepth(at, reachPx));
    double groundM = INFINITY;
    if (frame.ground.hasRelief) {
        groundM = depthM(ground.readDepth(at));
    } else if (frame.ground.mesh) {
        // The ellipsoid itself is more exact than the depth of its triangles.
        groundM = geo::distanceToEllipsoid(view.eye(), ray, -frame.ground.sinkM).value_or(INFINITY) *
                  glm::dot(ray, view.forward());
    }
    // As hides() in shaders/drape.frag.
    const double slant = std::max(std::abs(glm::dot(ray, upAt(view.camera().eye))), 0.05);
    const bool isHidden =
        frame.ground.hidesFiles &&
        (fileM - groundM) * slant > 2 * frame.appearance.relief.exaggeration + 8 * fileM / view.focalPx();
    double shownM = std::isinf(fileM) || isHidden ? groundM : fileM;
    const double buildingM = frame.buildings ? depthM(buildings->readDepth(at)) : INFINITY;
    if (buildingM < std::min(shownM, groundM)) shownM = buildingM;
    if (std::isinf(shownM)) return std::nullopt;
    const glm::dvec3 point = view.eye() + ray * (shownM / glm::dot(ray, view.forward()));
    // The close-up's displacement is invented.
    if (shownM != groundM || !(GroundPass::showsCloseUp(frame) || (onData && frame.ground.hasRelief))) return point;
    geo::Geodetic place = geo::toGeodetic(point);
    place.heightM =
        frame.ground.mesh->ground->heightM(place.latDeg, place.lonDeg) * frame.appearance.relief.exaggeration;
    return geo::toEcef(place);
}

std::optional<glm::dvec3> Renderer::pick(const glm::dvec2& shownPixel, int reachPx) const {
    return state_->pick(shownPixel, reachPx, false);
}

std::optional<glm::dvec3> Renderer::read(const glm::dvec2& shownPixel) const {
    return state_->pick(shownPixel, 0, true);
}

void* Renderer::drawAtlasPreview(int sidePx) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui takes a texture's name as a pointer.
    return reinterpret_cast<void*>(uintptr_t{state_->preview.draw(state_->atlas.texture(), sidePx)});
}

}  // namespace geodrape::render
