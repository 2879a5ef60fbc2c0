#include "render/point_pass.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "render/bindings.hpp"

namespace geodrape::render {
namespace {

enum StorageBinding : GLuint { Positions, PointAttributeBuffer, Target };
enum Uniform : GLint { Painting, RadiusPerSpacing, RadiusRangePx };

constexpr GLuint pointsPerGroup = 128;
/// As a multiple of the point spacing. Discs of this radius close nearly all gaps between unevenly spread points.
constexpr float closingRadius = 0.95F;
/// The smallest radius that always covers a pixel's centre.
constexpr float minSplatRadiusPx = 0.71F;
constexpr float maxSplatRadiusPx = 48;

}  // namespace

bool PointPass::needsPaint(const scene::Frame& frame) {
    return std::ranges::any_of(frame.files, [](const scene::FrameFile& file) {
        return file.kind == models::ModelKind::Cloud && !file.showsOnlyMap();
    });
}

void PointPass::resize(const glm::ivec2& sizePx) {
    sizePx_ = sizePx;
    targetAsTexture_ = GlTexture();
    target_ = GlBuffer();
    const int64_t words = int64_t{2} * sizePx.x * sizePx.y;
    if (words == 0) return;

    GLint64 blockBytes = 0;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &blockBytes);
    const int64_t maxWords = std::min<int64_t>(blockBytes / 4, glLimit(GL_MAX_TEXTURE_BUFFER_SIZE));
    if (words > maxWords) {
        throw InputError(fmt::format("a picture of {}x{}", sizePx.x, sizePx.y),
                         fmt::format("this driver draws clouds on at most {} pixels", maxWords / 2));
    }
    target_ = makeBuffer();
    glNamedBufferStorage(target_.name(), words * 4, nullptr, 0);
    targetAsTexture_ = makeTexture(GL_TEXTURE_BUFFER);
    glTextureBuffer(targetAsTexture_.name(), GL_R32UI, target_.name());
}

int PointPass::draw(const scene::Frame& frame) {
    chunks_.dropExpired();
    const glm::ivec2 sizePx = frame.has(models::ModelKind::Cloud) ? frame.view.sizePx() : glm::ivec2(0);
    if (sizePx != sizePx_) resize(sizePx);
    if (!target_) return 0;

    std::vector<const Buffers*> buffers;
    std::vector<ChunkUniforms> uniforms;
    for (const scene::FrameFile& file : frame.files) {
        for (const auto& chunk : file.chunks) {
            if (chunk->attributes.points.empty()) continue;
            buffers.push_back(&chunks_.copyOf(chunk));
            uniforms.push_back(ChunkUniforms::of(*chunk, file, frame));
        }
    }
    uniforms_.upload(uniforms);

    const int rounds = needsPaint(frame) ? 2 : 1;
    const GLsizeiptr roundBytes = GLsizeiptr{4} * sizePx.x * sizePx.y;
    glClearNamedBufferSubData(target_.name(), GL_R32UI, 0, rounds * roundBytes, GL_RED_INTEGER, GL_UNSIGNED_INT,
                              nullptr);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, Target, target_.name());
    program_.use();
    glUniform1f(RadiusPerSpacing, closingRadius * frame.detail.pointSize);
    glUniform2f(RadiusRangePx, minSplatRadiusPx * frame.displayScale, maxSplatRadiusPx * frame.displayScale);
    for (int round = 0; round < rounds; ++round) {
        glUniform1i(Painting, round);
        for (size_t i = 0; i < buffers.size(); ++i) {
            uniforms_.bind(i);
            glBindBufferBase(GL_SHADER_STORAGE_BUFFER, Positions, buffers[i]->positions.name());
            glBindBufferBase(GL_SHADER_STORAGE_BUFFER, PointAttributeBuffer, buffers[i]->attributes.name());
            glDispatchCompute((uniforms[i].pointCount + pointsPerGroup - 1) / pointsPerGroup, 1, 1);
        }
        // For the next round, the drape, picking, and the next frame's clear.
        glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
    }
    glBindTextureUnit(bindings::pointsTexture, targetAsTexture_.name());
    return rounds * static_cast<int>(buffers.size());
}

void PointPass::readDepth(const glm::ivec2& cornerPx, const glm::ivec2& sizePx, std::span<float> depths) const {
    for (int row = 0; target_ && row < sizePx.y; ++row) {
        const GLintptr first = GLintptr{cornerPx.y + row} * sizePx_.x + cornerPx.x;
        glGetNamedBufferSubData(target_.name(), first * 4, GLsizeiptr{4} * sizePx.x, &depths[size_t(row) * sizePx.x]);
    }
}

}  // namespace geodrape::render
