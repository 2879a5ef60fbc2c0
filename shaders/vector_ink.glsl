// How a class of a style is drawn: the twin of Ink in src/vectors/style/inks.hpp.
layout(binding = 13) uniform samplerBuffer inks;

const float STYLE_FOCAL_PX = 869.0;

vec4 inkField(uint ink, int field) {
    return texelFetch(inks, int(ink) * 5 + field);
}

// Its logarithm. The twin of Sight::styleDistanceM(), with the metres that one ordinary pixel covers.
float styleDistance(float pixelM, float slant) {
    return log2(pixelM * STYLE_FOCAL_PX) - 0.4 * log2(clamp(2.0 * slant, 0.04, 1.0));
}

// 1 well within a limit, and 0 at it.
float within(float limit, float logDistance) {
    return smoothstep(0.0, 0.4, limit - logDistance);
}
