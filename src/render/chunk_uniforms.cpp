#include "render/chunk_uniforms.hpp"

#include <cstring>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "render/bindings.hpp"
#include "render/frame_uniforms.hpp"

namespace geodrape::render {

GlTexture makePalette() {
    constexpr int width = 256;
    std::array<std::array<scene::Rgb, width>, 2> rows{};
    for (int i = 0; i < width; ++i) {
        rows[0][i] = scene::rampColour(i / (width - 1.0));
        rows[1][i] = scene::classColour(static_cast<uint8_t>(i));
    }
    GlTexture palette = makeTexture2d(GL_RGBA8, {width, 2});
    glTextureSubImage2D(palette.name(), 0, 0, 0, width, 2, GL_RGB, GL_UNSIGNED_BYTE, rows.data());
    return palette;
}

ChunkUniforms ChunkUniforms::of(const models::Chunk& chunk, const scene::FrameFile& file, const scene::Frame& frame) {
    const geo::View& view = frame.view;
    const glm::dmat3 earthToView = glm::transpose(view.axes());
    const glm::dvec3 origin(file.toEarth * glm::dvec4(chunk.origin, 1));
    const geo::Geodetic place = geo::toGeodetic(origin);
    const glm::dmat3 localToView = earthToView * geo::enuAxes(place);

    ChunkUniforms uniforms;
    uniforms.chunkToView = glm::mat3(earthToView * glm::dmat3(file.toEarth));
    uniforms.chunkToView[3] = glm::vec4(earthToView * (origin - view.eye()), 1);
    uniforms.chunkUp = localToView[2];
    uniforms.chunkHeightM = static_cast<float>(place.heightM);
    uniforms.towardsSun = localToView * glm::dvec3(frame.appearance.relief.towardsSun());
    uniforms.spacingM = chunk.spacing * static_cast<float>(glm::length(glm::dvec3(file.toEarth[0])));
    uniforms.pointCount = static_cast<uint32_t>(chunk.positions.size());

    const scene::FileStyle& style = file.style;
    uniforms.solidColour = toUnitColour(style.colouring.solid);
    uniforms.colourMode = static_cast<int32_t>(style.colouring.mode);
    uniforms.rampRange = file.rampRange;
    uniforms.mapShare = style.colouring.mapShare;
    uniforms.hiddenFlags = style.showWithheld ? 0 : models::PointAttributes::withheldFlag;
    for (size_t i = 0; i < style.hiddenClasses.size(); ++i) {
        if (style.hiddenClasses[i]) uniforms.hiddenClasses[i / 32] |= 1U << i % 32;
    }
    return uniforms;
}

ChunkUniformBuffer::ChunkUniformBuffer() {
    const auto alignment = static_cast<size_t>(glLimit(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT));
    strideBytes_ = (sizeof(ChunkUniforms) + alignment - 1) / alignment * alignment;
}

void ChunkUniformBuffer::upload(std::span<const ChunkUniforms> draws) {
    Bytes bytes(draws.size() * strideBytes_);
    for (size_t i = 0; i < draws.size(); ++i) storeLittle(&bytes[i * strideBytes_], draws[i]);
    refill(buffer_, std::span(bytes));
}

void ChunkUniformBuffer::bind(size_t draw) const {
    glBindBufferRange(GL_UNIFORM_BUFFER, bindings::chunkUbo, buffer_.name(), static_cast<GLintptr>(draw * strideBytes_),
                      sizeof(ChunkUniforms));
}

}  // namespace geodrape::render
