#define VERTEX_STAGE
#include "map_list.glsl"
#include "vector_buffer.glsl"
#include "frame.glsl"

// One triangle over the whole target.
void main() {
    gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0);
#ifdef HANDED
    FRAME_MEMBERS(HAND_ON)
#endif
#if defined(HANDED) && defined(VECTORS)
    VECTOR_MEMBERS(HAND_ON)
#endif
#ifdef HANDED_MAPS
    handedCount = mapCount;
    topMap = maps[0];
    secondMap = maps[1];
#endif
}
