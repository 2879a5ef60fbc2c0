#include "chunk.glsl"

layout(binding = 7) uniform sampler2D picture;

in vec3 view;
in vec3 colour;
in vec2 uv;
in float heightM;

out vec4 paint;

void main() {
    // The face normal, turned towards the eye, since files seldom agree on their winding.
    vec3 normal = normalize(cross(normalize(dFdy(view)), normalize(dFdx(view))));
    // Level ground keeps the map's colours.
    float light = clamp(1.0 + 0.41 * dot(normal - chunkUp, towardsSun), 0.3, 1.0);

    vec3 own = colour * materialColour;
#ifdef TEXTURED
    vec4 texel = texture(picture, uv);
    if (texel.a < 0.5) discard;
    own *= texel.rgb;
    // A photo texture already contains lighting.
    light = mix(light, 1.0, 0.6 * (1.0 - mapShare));
#endif

#ifdef ONLY_MAP
    paint = vec4(0.0, 0.0, 0.0, 1.0);
#else
    paint = underMap(paintColour(own, heightM, 0.0, 0));
#endif
#ifndef FLAT
    paint *= light;
#endif
}
