// A software renderer gathers each uniform anew for every pixel, but reads a flat input at once. With HANDED, the drape's
// vertex shader hands its uniforms on under their own names. Each block lists them as EACH(block, type, name).
#ifdef VERTEX_STAGE
#define HANDED_ON flat out
#else
#define HANDED_ON flat in
#endif
#define DECLARE_HANDED(block, type, name) HANDED_ON type name;
#define HAND_ON(block, type, name) name = block.name;
