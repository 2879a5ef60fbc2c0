// The buffer that vectors are drawn in. VectorUniforms in src/render/vector_pass.hpp has the same layout.
//
// Offsets are from the foot, in map widths. The axes are those of the view: to the right, and ahead.
#include "forwarded_uniforms.glsl"

layout(std140, binding = 4) uniform VectorUniforms {
    // For each band, from an offset to (x w, y w, w), with x and y from 0 to 1 across the texture.
    mat3 offsetToTexture[3];
    // The columns of the matrix from the map to the axes.
    vec4 mapToAxes;
    // How far ahead the second and the third band begin.
    vec2 bandStarts;
    float footY;
    float displayScale;
    // For the band being drawn: the projection from the axes into it, its size and its index.
    mat3 axesToBand;
    vec2 bandTexels;
    float band;
#ifndef FORWARD_UNIFORMS
};
#else
} vectorUniforms;
#define VECTOR_MEMBERS(EACH) \
    EACH(vectorUniforms, mat3[3], offsetToTexture) EACH(vectorUniforms, vec4, mapToAxes) \
    EACH(vectorUniforms, vec2, bandStarts)
VECTOR_MEMBERS(DECLARE_FORWARDED)
#endif
