#include "render/renderer.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "render/atlas_preview.hpp"
#include "render/bindings.hpp"
#include "render/building_pass.hpp"
#include "render/drape_pass.hpp"
#include "render/frame_uniforms.hpp"
#include "render/gl_atlas.hpp"
#include "render/ground_pass.hpp"
#include "render/label_pass.hpp"
#include "render/mesh_pass.hpp"
#include "render/point_pass.hpp"
#include "render/vector_pass.hpp"
#include "terrain/mesh/ground_mesh.hpp"

namespace geodrape {

namespace {

template <class Pass>
Pass& started(std::optional<Pass>& pass) {
    return pass ? *pass : pass.emplace();
}

}  // namespace

struct Renderer::State {
    explicit State(const Driver& of) : driver(of), drape(of.anisotropic) {}

    /// Of the point of a mesh or cloud that is nearest on screen, or 0. The pixel counts from the bottom left.
    float fileDepth(const glm::ivec2& at, int reachPx) const;

    Driver driver;
    GlAtlas atlas;
    GlBuffer frameBlock = makeBuffer();
    GlTexture palette = makePalette();
    GroundPass ground;
    MeshPass meshes;
    PointPass points;
    /// These are made for the first frame that has something for them.
    std::optional<VectorPass> vectors;
    std::optional<BuildingPass> buildings;
    std::optional<LabelPass> labels;
    DrapePass drape;
    AtlasPreview preview;
    RenderTarget picture;
    std::optional<Frame> last;
    int drawCalls = 0;
};

Renderer::Renderer(const Driver& driver) : state_(std::make_unique<State>(driver)) {}

Renderer::~Renderer() = default;

const Driver& Renderer::driver() const {
    return state_->driver;
}

TileAtlas& Renderer::atlas() {
    return state_->atlas;
}

GroundStore& Renderer::groundStore() {
    return state_->ground.store();
}

AtlasStatus Renderer::atlasStatus() const {
    return state_->atlas.status();
}

Filtering Renderer::automaticFiltering() const {
    return driver().software ? Filtering::Bilinear : Filtering::Anisotropic;
}

void Renderer::draw(const Frame& frame) {
    State& state = *state_;
    if (state.last == frame) return state.picture.bind();
    const bool sameSurfaces = state.last && state.last->hasSameSurfaces(frame);
    const bool sameDrape = sameSurfaces && state.last->drape == frame.drape;
    const bool sameBuildings = sameSurfaces && state.last->buildings == frame.buildings;
    state.last = frame;
    if (state.picture.sizePx != frame.view.sizePx()) state.picture = RenderTarget(frame.view.sizePx(), GL_RGBA8, 0);

    FrameUniforms::of(frame).bind(state.frameBlock);
    glBindTextureUnit(bindings::paletteTexture, state.palette.name());
    state.drawCalls = 1;
    // While tiles stream into a still view, only the drape has anything new to say.
    if (!sameSurfaces) {
        state.drawCalls += state.ground.draw(frame);
        state.drawCalls += state.meshes.draw(frame);
        state.drawCalls += state.points.draw(frame);
    }
    if (frame.drape && !sameDrape) state.drawCalls += started(state.vectors).draw(*frame.drape, frame.displayScale);
    if (frame.buildings && !sameBuildings) state.drawCalls += started(state.buildings).draw(frame);
    state.picture.bind();
    state.drape.draw(frame, state.atlas.texture());
    if (frame.labels) state.drawCalls += started(state.labels).draw(frame);
}

int Renderer::drawCalls() const {
    return state_->drawCalls;
}

void Renderer::finish() const {
    glFinish();
}

void Renderer::present() const {
    const glm::ivec2 size = state_->picture.sizePx;
    glBlitNamedFramebuffer(state_->picture.framebuffer.name(), 0, 0, 0, size.x, size.y, 0, 0, size.x, size.y,
                           GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

Image Renderer::readPicture() const {
    Image image(state_->picture.sizePx.x, state_->picture.sizePx.y);
    glGetTextureImage(state_->picture.colour.name(), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                      static_cast<GLsizei>(image.rgba.size()), image.rgba.data());
    for (int top = 0, bottom = image.height - 1; top < bottom; ++top, --bottom) {
        std::swap_ranges(image.pixel(0, top), image.pixel(0, top + 1), image.pixel(0, bottom));
    }
    return image;
}

float Renderer::State::fileDepth(const glm::ivec2& at, int reachPx) const {
    const View& view = last->view;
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

std::optional<glm::dvec3> Renderer::pick(const glm::dvec2& pixel, int reachPx) const {
    if (!state_->last) return std::nullopt;
    const Frame& frame = *state_->last;
    const View& view = frame.view;
    const glm::dvec3 ray = view.ray(pixel);
    const glm::ivec2 at(glm::floor(glm::dvec2(pixel.x, view.sizePx().y - 1 - std::floor(pixel.y))));
    const auto depthM = [&](float depth) { return depth > 0 ? frame.nearM / depth : INFINITY; };
    const double fileM = depthM(state_->fileDepth(at, reachPx));
    double groundM = INFINITY;
    if (frame.ground.hasRelief) {
        groundM = depthM(state_->ground.readDepth(at));
    } else if (frame.ground.mesh) {
        // The ellipsoid itself is more exact than the depth of its triangles.
        groundM = distanceToEllipsoid(view.eye(), ray, -frame.ground.sinkM).value_or(INFINITY) *
                  glm::dot(ray, view.forward());
    }
    // As hides() in shaders/drape.frag.
    const double slant = std::max(std::abs(glm::dot(ray, upAt(view.camera().eye))), 0.05);
    const bool isHidden =
        frame.ground.hidesFiles &&
        (fileM - groundM) * slant > 2 * frame.appearance.relief.exaggeration + 8 * fileM / view.focalPx();
    double shownM = std::isinf(fileM) || isHidden ? groundM : fileM;
    const double buildingM = frame.buildings ? depthM(state_->buildings->readDepth(at)) : INFINITY;
    if (buildingM < std::min(shownM, groundM)) shownM = buildingM;
    if (std::isinf(shownM)) return std::nullopt;
    const glm::dvec3 point = view.eye() + ray * (shownM / glm::dot(ray, view.forward()));
    if (shownM != groundM || !GroundPass::showsCloseUp(frame)) return point;
    // The displacement is invented.
    Geodetic place = toGeodetic(point);
    place.heightM =
        frame.ground.mesh->ground->heightM(place.latDeg, place.lonDeg) * frame.appearance.relief.exaggeration;
    return toEcef(place);
}

void* Renderer::drawAtlasPreview(int sidePx) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui takes a texture's name as a pointer.
    return reinterpret_cast<void*>(uintptr_t{state_->preview.draw(state_->atlas.texture(), sidePx)});
}

}  // namespace geodrape
