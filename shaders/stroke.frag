in vec4 colour;
in vec2 fromCentre;
in vec2 blur;
in float radius;
in vec3 dash;

out vec4 result;

void main() {
    vec2 offset = abs(fromCentre) + vec2(1e-4, 0.0);
    float away = length(offset);
    float sharpness = away / length(offset * blur);
    // A line thinner than the smoothing is fainter instead.
    float covered = min(clamp((radius - away) * sharpness + 0.5, 0.0, 1.0), 2.0 * radius * sharpness);
    covered *= clamp((dash.y - abs(fract(dash.x) - 0.5)) * dash.z + 0.5, 0.0, 1.0);
    #ifdef FRINGES
    // The anti-aliasing fringe of a fill: it covers pixels whose centres the fill's triangles miss.
    covered = 0.5 - away * sharpness;
#endif
    // A translucent line blends once per pixel. Its body is drawn first, so that no faint edge masks a body.
#if defined(BODIES)
    if (covered < 0.9) discard;
#elif defined(EDGES) || defined(FRINGES)
    if (covered <= 0.0) discard;
#endif
    result = colour * covered;
}
