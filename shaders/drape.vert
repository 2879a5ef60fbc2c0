#define VERTEX_STAGE
#include "map_list.glsl"
#include "vector_buffer.glsl"
#include "frame.glsl"

// One triangle over the whole target.
void main() {
    gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0);
#ifdef FORWARD_UNIFORMS
    FRAME_MEMBERS(FORWARD)
#endif
#if defined(FORWARD_UNIFORMS) && defined(VECTORS)
    VECTOR_MEMBERS(FORWARD)
#endif
#ifdef FORWARD_MAPS
    forwardedMapCount = mapCount;
    topMap = maps[0];
    secondMap = maps[1];
#endif
}
