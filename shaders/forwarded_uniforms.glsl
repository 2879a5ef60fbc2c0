// A software renderer fetches each uniform again for every pixel, but reads a flat input cheaply. With
// FORWARD_UNIFORMS, the drape's vertex shader forwards its uniforms as flat outputs of the same names. Each uniform
// block lists its members as EACH(block, type, name).
#ifdef VERTEX_STAGE
#define FORWARDED flat out
#else
#define FORWARDED flat in
#endif
#define DECLARE_FORWARDED(block, type, name) FORWARDED type name;
#define FORWARD(block, type, name) name = block.name;
