// Blends a translucent vector layer, drawn off screen, over the layers beneath it.
layout(binding = 10) uniform sampler2D layer;
layout(location = 0) uniform float opacity;

out vec4 result;

void main() {
    result = texelFetch(layer, ivec2(gl_FragCoord.xy), 0) * opacity;
}
