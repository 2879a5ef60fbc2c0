// Reads the draw styles. DrawStyle in src/vectors/style/draw_style.hpp has the same layout.
layout(binding = 13) uniform samplerBuffer drawStyles;

const float STYLE_FOCAL_PX = 869.0;

vec4 drawStyleField(uint drawStyle, int field) {
    return texelFetch(drawStyles, int(drawStyle) * 5 + field);
}

// The log2 of DisplayView::styleDistanceM(). `pixelM` is the metres that one pixel of an ordinary display covers.
float styleDistance(float pixelM, float slant) {
    return log2(pixelM * STYLE_FOCAL_PX) - 0.4 * log2(clamp(2.0 * slant, 0.04, 1.0));
}

// Fades from 1 well within a distance limit to 0 at the limit. Both arguments are log2 of metres.
float within(float limit, float logDistance) {
    return smoothstep(0.0, 0.4, limit - logDistance);
}
