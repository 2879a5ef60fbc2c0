#include "render/ground_pass.hpp"

#include <algorithm>
#include <glm/mat3x4.hpp>
#include <glm/matrix.hpp>

#include "geo/exaggeration.hpp"
#include "render/bindings.hpp"
#include "terrain/mesh/ground_mesh.hpp"

namespace geodrape::render {
namespace {

/// The uniform block in shaders/ground.glsl.
struct alignas(16) GroundUniforms {
    glm::mat3x4 earthToView;
    glm::ivec3 eyeWholeM;
    float morph;
    glm::vec3 eyeFractionM;
    float shading;
    glm::vec3 towardsSun;
    float contourM;
    glm::vec2 tintRangeM;
};

/// As glMultiDrawElementsIndirect reads it.
struct DrawCommand {
    GLuint indexCount;
    GLuint instanceCount;
    GLuint firstIndex;
    GLuint baseVertex;
    GLuint baseInstance;
};

/// The attributes of a patch in shaders/ground.vert.
struct PatchShading {
    glm::vec4 fromBlock;
    glm::vec4 toBlock;
    glm::vec4 rangesM;
    float widthM;
};

PatchShading shadingOf(const terrain::GroundMesh::Part& part, const GlGroundStore& store) {
    const terrain::HeightBlockId& id = part.patch->id;
    const auto within = [&](const terrain::HeightBlock* block) {
        if (block == nullptr) return glm::vec4(0);
        return glm::vec4(block->cornerOf(id) / double{terrain::blockCells}, std::ldexp(1, block->id.level - id.level),
                         store.layerOf(block));
    };
    const auto rangeM = [](const terrain::HeightBlock* block) {
        return block == nullptr ? glm::vec2(0)
                                : glm::vec2(block->range.lowestM, block->range.highestM - block->range.lowestM);
    };
    return {within(part.from.get()),
            within(part.to.get()),
            {rangeM(part.from.get()), rangeM(part.to.get())},
            static_cast<float>(terrain::blockCells * terrain::cellM(id.level))};
}

/// The visible parts with their distances, sorted front to back so that hidden pixels are not shaded.
std::vector<std::pair<double, const terrain::GroundMesh::Part*>> partsInView(const terrain::GroundMesh& mesh,
                                                                             const geo::View& view,
                                                                             double exaggeration) {
    const double floorM = std::min(mesh.ground->range().lowestM * exaggeration, 0.0);
    std::vector<std::pair<double, const terrain::GroundMesh::Part*>> seen;
    for (const terrain::GroundMesh::Part& part : mesh.parts) {
        const auto [lowestM, highestM] = part.patch->range;
        const geo::OrientedBox box = geo::exaggerated(part.patch->box, lowestM, highestM, exaggeration);
        if (!view.frustumIntersects(box)) continue;
        const double distanceM = box.distanceTo(view.eye());
        // Triangles sag, so the mesh's horizon is a little further off than the ellipsoid's.
        const double sagM = 0.01 * std::abs(view.camera().eye.heightM) + 1;
        if (!view.behindHorizon(distanceM, highestM * exaggeration, floorM - sagM)) seen.emplace_back(distanceM, &part);
    }
    std::ranges::sort(seen);
    return seen;
}

}  // namespace

GroundPass::GroundPass() {
    const GLuint array = vertices_.name();
    const auto addFloats = [&](GLuint location, GLuint binding, GLint count, size_t offset) {
        glVertexArrayAttribFormat(array, location, count, GL_FLOAT, GL_FALSE, static_cast<GLuint>(offset));
        glVertexArrayAttribBinding(array, location, binding);
        glEnableVertexArrayAttrib(array, location);
    };
    glVertexArrayAttribIFormat(array, 0, 3, GL_INT, offsetof(terrain::GroundVertex, wholeM));
    glEnableVertexArrayAttrib(array, 0);
    addFloats(1, 0, 3, offsetof(terrain::GroundVertex, fractionM));
    addFloats(2, 0, 3, offsetof(terrain::GroundVertex, morphOffsetM));
    addFloats(3, 0, 2, offsetof(terrain::GroundVertex, heightsM));
    addFloats(4, 0, 2, offsetof(terrain::GroundVertex, share));
    addFloats(5, 1, 4, offsetof(PatchShading, fromBlock));
    addFloats(6, 1, 4, offsetof(PatchShading, toBlock));
    addFloats(7, 1, 4, offsetof(PatchShading, rangesM));
    addFloats(8, 1, 1, offsetof(PatchShading, widthM));
    glVertexArrayVertexBuffer(array, 1, shadings_.name(), 0, sizeof(PatchShading));
    glVertexArrayBindingDivisor(array, 1, 1);
}

int GroundPass::draw(const scene::Frame& frame) {
    const scene::FrameGround& ground = frame.ground;
    if (!ground.mesh || isLeftToDrape(frame)) return 0;
    const bool painted = paints(frame);
    if (target_.sizePx != frame.view.sizePx() || (painted && !target_.colour))
        target_ = RenderTarget(frame.view.sizePx(), painted ? GL_RGBA8 : 0, GL_DEPTH_COMPONENT32F);
    store_.show(ground.mesh, painted);

    const scene::Relief& relief = frame.appearance.relief;
    const geo::View view = frame.groundView();
    std::vector<DrawCommand> commands;
    std::vector<PatchShading> shadings;
    const bool closeUp = showsCloseUp(frame);
    size_t displaced = 0;
    for (const auto& [distanceM, part] : partsInView(*ground.mesh, view, relief.exaggeration)) {
        if (closeUp && distanceM < CloseUp::displacedWithinM) ++displaced;
        const terrain::GroundPatch& patch = *part->patch;
        const size_t first = store_.firstVertexOf(patch);
        const size_t firstIndex = (first + patch.vertices.size()) * (sizeof(terrain::GroundVertex) / sizeof(GLuint));
        commands.push_back({static_cast<GLuint>(patch.indices.size()), 1, static_cast<GLuint>(firstIndex),
                            static_cast<GLuint>(first), static_cast<GLuint>(shadings.size())});
        shadings.push_back(shadingOf(*part, store_));
    }
    target_.beginSurfaces();
    glBindTextureUnit(bindings::groundDepthTexture, target_.depth.name());
    glBindTextureUnit(bindings::groundPaintTexture, target_.colour.name());
    if (commands.empty()) return 0;

    const glm::dvec3 wholeM = glm::floor(view.eye());
    const GroundUniforms uniforms{glm::mat3x4(glm::mat3(glm::transpose(view.axes()))),
                                  wholeM,
                                  ground.morph,
                                  view.eye() - wholeM,
                                  relief.shading,
                                  relief.towardsSun(),
                                  relief.contourM,
                                  relief.tintRangeM};
    refill(uniforms_, std::span(&uniforms, 1));
    refill(commands_, std::span(commands));
    refill(shadings_, std::span(shadings));
    glBindBufferBase(GL_UNIFORM_BUFFER, bindings::groundUbo, uniforms_.name());
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, commands_.name());
    glBindTextureUnit(bindings::groundBlocksTexture, store_.texture().name());
    glVertexArrayVertexBuffer(vertices_.name(), 0, store_.buffer().name(), 0, sizeof(terrain::GroundVertex));
    glVertexArrayElementBuffer(vertices_.name(), store_.buffer().name());
    glBindVertexArray(vertices_.name());
    if (closeUp) (closeUp_ ? *closeUp_ : closeUp_.emplace()).bind(view, relief);
    const auto drawRun = [&](ProgramVariants& program, GLenum mode, size_t first, size_t count) {
        if (count == 0) return 0;
        program.use({{"PAINTED", painted},
                     {"MORPHING", painted && ground.morph < 1},
                     {"TINT", painted && relief.tint},
                     {"CONTOURS", painted && relief.contours},
                     {"CLOSE_UP", closeUp}});
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer.
        glMultiDrawElementsIndirect(mode, GL_UNSIGNED_INT, reinterpret_cast<const void*>(first * sizeof(DrawCommand)),
                                    static_cast<GLsizei>(count), 0);
        return 1;
    };
    glEnable(GL_CULL_FACE);
    int calls = drawRun(displacing_, GL_PATCHES, 0, displaced);
    calls += drawRun(program_, GL_TRIANGLES, displaced, commands.size() - displaced);
    glDisable(GL_CULL_FACE);
    return calls;
}

float GroundPass::readDepth(const glm::ivec2& pixel) const {
    float depth = 0;
    if (pixel != glm::clamp(pixel, glm::ivec2(0), target_.sizePx - 1)) return depth;
    glGetTextureSubImage(target_.depth.name(), 0, pixel.x, pixel.y, 0, 1, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
                         sizeof depth, &depth);
    return depth;
}

}  // namespace geodrape::render
