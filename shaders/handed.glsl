// A software renderer fetches each uniform again for every pixel, but reads a flat input cheaply. With
// FORWARD_UNIFORMS, the drape's vertex shader forwards its uniforms as flat outputs of the same names. Each uniform
// block lists its members as EACH(block, type, name).
#ifdef VERTEX_STAGE
#define HANDED_ON flat out
#else
#define HANDED_ON flat in
#endif
#define DECLARE_HANDED(block, type, name) HANDED_ON type name;
#define HAND_ON(block, type, name) name = block.name;
