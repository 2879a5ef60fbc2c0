layout(binding = 15) uniform sampler2D glyphs;

in vec2 uv;
flat in vec4 colour;
flat in vec2 ramp;

out vec4 result;

void main() {
    result = colour * clamp(textureLod(glyphs, uv, 0.0).r * ramp.x + ramp.y, 0.0, 1.0);
}
