#include "chunk.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 vertexColour;
layout(location = 2) in vec2 vertexUv;

out vec3 view;
out vec3 colour;
out vec2 uv;
out float heightM;

void main() {
    view = toView(position);
    colour = vertexColour.rgb;
    uv = vertexUv;
    heightM = heightAt(position);
    gl_Position = toClip(view);
}
