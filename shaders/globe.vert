#include "frame.glsl"

layout(location = 0) in vec3 view;

void main() {
    gl_Position = toClip(view);
}
