#include "render/close_up.hpp"

#include <bit>
#include <glm/mat3x4.hpp>
#include <glm/matrix.hpp>

#include "render/bindings.hpp"
#include "terrain/ground_materials.hpp"

namespace geodrape::render {
namespace {

struct alignas(16) CloseUpUniforms {
    glm::mat3x4 earthToPlan;
    glm::vec4 eyeUvs;
    glm::vec3 uvsPerM;
    float snowLineM;
    glm::vec2 eyeVastUv;
    float displacedWithinM;
};

}  // namespace

CloseUp::CloseUp() {
    constexpr int side = terrain::GroundMaterials::sidePx;
    const GLuint name = materials_.name();
    glTextureStorage3D(name, std::bit_width(unsigned{side}), GL_RGBA8, side, side,
                       terrain::GroundMaterials::LayerCount);
    glTextureSubImage3D(name, 0, 0, 0, 0, side, side, terrain::GroundMaterials::LayerCount, GL_RGBA, GL_UNSIGNED_BYTE,
                        terrain::makeGroundMaterials().texels.data());
    glGenerateTextureMipmap(name);
    filterLinearly(materials_);
    glTextureParameteri(name, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T}) glTextureParameteri(name, wrap, GL_REPEAT);
}

void CloseUp::bind(const geo::View& view, const scene::Relief& relief) const {
    // The textures lie on a plane that stays put while the eye is within some degrees of its middle.
    constexpr double stepDeg = 7;
    const glm::dvec3 uvsPerM(1 / 41.0, 1 / 3.7, 1 / 733.0);
    const geo::Geodetic& eye = view.camera().eye;
    const glm::dmat3 earthToPlan = glm::transpose(
        geo::enuAxes({stepDeg * std::trunc(eye.latDeg / stepDeg), stepDeg * std::round(eye.lonDeg / stepDeg)}));
    const glm::dvec2 eyeM = earthToPlan * view.eye();
    const CloseUpUniforms uniforms{glm::mat3x4(glm::mat3(earthToPlan)),
                                   glm::fract(glm::dvec4(eyeM * uvsPerM.x, eyeM * uvsPerM.y)),
                                   uvsPerM,
                                   relief.snowLineM,
                                   glm::fract(eyeM * uvsPerM.z),
                                   displacedWithinM};
    refill(uniforms_, std::span(&uniforms, 1));
    glBindBufferBase(GL_UNIFORM_BUFFER, bindings::closeUpUbo, uniforms_.name());
    glBindTextureUnit(bindings::materialsTexture, materials_.name());
}

}  // namespace geodrape::render
