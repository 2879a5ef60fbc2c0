#include "render/mesh_pass.hpp"

#include <algorithm>
#include <bit>

#include "render/bindings.hpp"
#include "render/frame_uniforms.hpp"

namespace geodrape::render {
namespace {

enum MeshAttribute : GLuint { Position, Colour, Uv };

struct MeshDraw {
    const std::shared_ptr<const models::Chunk>* chunk;
    formats::MeshPart part;
    bool onlyMap;
};

/// One draw for each material, or one for a whole chunk whose materials do not show.
void listDraws(const scene::FrameFile& file, const scene::Frame& frame, std::vector<MeshDraw>& draws,
               std::vector<ChunkUniforms>& uniforms) {
    const bool showsMaterials = !file.showsOnlyMap() && file.style.colouring.mode == scene::ColourMode::Own;
    for (const auto& chunk : file.chunks) {
        if (chunk->attributes.indices.empty()) continue;
        const formats::MeshPart whole{0, static_cast<uint32_t>(chunk->attributes.indices.size())};
        const bool byPart = showsMaterials && !chunk->attributes.parts.empty();
        ChunkUniforms values = ChunkUniforms::of(*chunk, file, frame);
        for (const formats::MeshPart& part : byPart ? std::span(chunk->attributes.parts) : std::span(&whole, 1)) {
            const formats::Rgba& colour = part.material.colour;
            values.materialColour = toUnitColour({colour[0], colour[1], colour[2]});
            draws.push_back({&chunk, part, file.showsOnlyMap()});
            uniforms.push_back(values);
        }
    }
}

}  // namespace

MeshPass::Buffers::Buffers(const models::Chunk& chunk)
    : positions(makeBuffer(std::span(chunk.positions))),
      colours(makeBuffer(std::span(chunk.attributes.colours))),
      uvs(makeBuffer(std::span(chunk.attributes.uvs))),
      indices(makeBuffer(std::span(chunk.attributes.indices))) {
    const auto attach = [this](MeshAttribute attribute, const GlBuffer& buffer, GLint size, GLenum type,
                               GLsizei stride) {
        if (!buffer) return;
        glVertexArrayVertexBuffer(vertices.name(), attribute, buffer.name(), 0, stride);
        glVertexArrayAttribFormat(vertices.name(), attribute, size, type, type != GL_FLOAT, 0);
        glEnableVertexArrayAttrib(vertices.name(), attribute);
    };
    attach(Position, positions, 3, GL_FLOAT, sizeof(glm::vec3));
    attach(Colour, colours, 4, GL_UNSIGNED_BYTE, sizeof(formats::Rgba));
    attach(Uv, uvs, 2, GL_FLOAT, sizeof(glm::vec2));
    glVertexArrayElementBuffer(vertices.name(), indices.name());
}

MeshPass::Picture::Picture(const formats::Image& image)
    : texture(
          makeTexture2d(GL_RGBA8, {image.width, image.height},
                        static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(image.width, image.height)))))) {
    const GLuint name = texture.name();
    glTextureSubImage2D(name, 0, 0, 0, image.width, image.height, GL_RGBA, GL_UNSIGNED_BYTE, image.rgba.data());
    glGenerateTextureMipmap(name);
    glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTextureParameteri(name, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTextureParameteri(name, GL_TEXTURE_WRAP_S, GL_REPEAT);
    glTextureParameteri(name, GL_TEXTURE_WRAP_T, GL_REPEAT);
}

int MeshPass::draw(const scene::Frame& frame) {
    chunks_.dropExpired();
    pictures_.dropExpired();
    if (!frame.has(models::ModelKind::Mesh)) {
        target_ = RenderTarget();
        return 0;
    }
    std::vector<MeshDraw> draws;
    std::vector<ChunkUniforms> uniforms;
    for (const scene::FrameFile& file : frame.files) {
        if (file.kind == models::ModelKind::Mesh) listDraws(file, frame, draws, uniforms);
    }
    uniforms_.upload(uniforms);

    const glm::ivec2 sizePx = frame.view.sizePx();
    if (target_.sizePx != sizePx) target_ = RenderTarget(sizePx, GL_RGBA8, GL_DEPTH_COMPONENT32F);
    target_.beginSurfaces();
    for (size_t i = 0; i < draws.size(); ++i) {
        const auto& [chunk, part, onlyMap] = draws[i];
        const Buffers& buffers = chunks_.copyOf(*chunk);
        const bool textured = part.material.texture && buffers.uvs;
        program_.use({{"FLAT", frame.appearance.flat}, {"ONLY_MAP", onlyMap}, {"TEXTURED", textured}});
        if (textured)
            glBindTextureUnit(bindings::pictureTexture, pictures_.copyOf(part.material.texture).texture.name());
        if (!buffers.colours) glVertexAttrib4f(Colour, 1, 1, 1, 1);
        uniforms_.bind(i);
        glBindVertexArray(buffers.vertices.name());
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer.
        const auto* offset = reinterpret_cast<const void*>(part.firstIndex * sizeof(uint32_t));
        glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(part.indexCount), GL_UNSIGNED_INT, offset);
    }
    glBindTextureUnit(bindings::meshDepthTexture, target_.depth.name());
    glBindTextureUnit(bindings::meshPaintTexture, target_.colour.name());
    return static_cast<int>(draws.size());
}

void MeshPass::readDepth(const glm::ivec2& cornerPx, const glm::ivec2& sizePx, std::span<float> depths) const {
    if (!target_.depth) return;
    glGetTextureSubImage(target_.depth.name(), 0, cornerPx.x, cornerPx.y, 0, sizePx.x, sizePx.y, 1, GL_DEPTH_COMPONENT,
                         GL_FLOAT, static_cast<GLsizei>(depths.size_bytes()), depths.data());
}

}  // namespace geodrape::render
