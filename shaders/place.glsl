// From a point in local space to its place on Earth, in 32-bit floats.
//
// Every step works on differences from the foot, so the error grows with the distance from the eye, as pixels do.
#include "frame.glsl"

const float PI = 3.14159265359;
const float ECCENTRICITY_SQUARED = 0.00669437999014;

// Web Mercator in fixed point. The map is 2^32 cells wide, so a cell is a texel of zoom 24, and x wraps by itself.
struct MapPoint {
    uvec2 cell;
    vec2 fraction;
};

struct Place {
    MapPoint onMap;
    // From the foot, in map widths.
    vec2 offset;
    // The ellipsoid's normal, in local space.
    vec3 up;
    float cosLat;
    float heightM;
};

// The built-in functions promise little for small angles, which are the ones near the eye.
float preciseAtan(float y, float x) {
    float t = y / max(x, 1e-6);
    // Some drivers give 0 for the half turn, if y is 0.
    if (y == 0.0) y = 1e-6;
    return x > 0.0 && abs(t) < 0.1 ? t * (1.0 - t * t * (1.0 / 3.0 - t * t / 5.0)) : atan(y, x);
}

float preciseAsinh(float x) {
    float xx = x * x;
    float series = x * (1.0 - xx * (1.0 / 6.0 - xx * (3.0 / 40.0 - xx * (15.0 / 336.0))));
    return xx < 0.0625 ? series : sign(x) * log(abs(x) + sqrt(xx + 1.0));
}

// `offset` is from the foot, in map widths.
MapPoint mapPointAt(vec2 offset) {
    offset.y = clamp(offset.y, mapReach.x, mapReach.y);
#ifndef NEARBY
    offset -= round(offset);
#endif
    vec2 cells = clamp(offset * 4294967296.0, -2147483520.0, 2147483520.0) + footFraction;
    vec2 whole = floor(cells);
    return MapPoint(footCell + uvec2(ivec2(whole)), cells - whole);
}

#ifdef NEARBY
// Within a fifth of the foot's distance from the Earth's axis, short series are as accurate as the closed form. They
// have a third of its dependent operations, which is what limits a software renderer.
Place placeOf(vec3 local) {
    float s = footSinLat;
    float c = footCosLat;
    float t = local.x / (footRadiusM * c + local.z * c - local.y * s);
    float tt = t * t;
    float swing = local.x * t * (0.5 - tt * (0.125 - tt * 0.0625));
    float up = local.z + swing * c;
    float u = (local.y - swing * s) / (footMeridianRadiusM + up);
    float uu = u * u;
    vec2 offset = vec2(t / (2.0 * PI) * (1.0 - tt * (1.0 / 3.0 - tt * 0.2)),
                       u * (northTerms.x + u * northTerms.y) + u * uu * (northTerms.z + u * northTerms.w + uu * lastNorthTerm));

    vec2 lean = local.xy / (vec2(footRadiusM, footMeridianRadiusM) + local.z);
    float leanSquared = dot(lean, lean);
    vec3 upward = vec3(lean, 1.0) * (1.0 - leanSquared * (0.5 - 0.375 * leanSquared));
    float heightM = up + (footMeridianRadiusM + up) * uu * (0.5 - 0.125 * uu);
    return Place(mapPointAt(offset), offset, upward, (c - s * u) * (1.0 - 0.5 * uu), heightM);
}
#else
Place placeOf(vec3 local) {
    const float stretch = 1.0 / (1.0 - ECCENTRICITY_SQUARED);
    float s = footSinLat;
    float c = footCosLat;

    // Turn the point about the Earth's axis into the foot's meridian plane. That takes it `swing` further out.
    float outward = footRadiusM * c + local.z * c - local.y * s;
    float fromAxis = max(sqrt(outward * outward + local.x * local.x), 1.0);
    float swing = outward > 0.0 ? local.x * local.x / (fromAxis + outward) : fromAxis - outward;
    float north = local.y - swing * s;
    float up = local.z + swing * c;
    float alongAxis = local.z * s + local.y * c;

    // The ellipsoid's equation gives the height: 1 + excess is the square of (radius + height) / radius.
    float excess = (2.0 * up + (north * north + up * up + (stretch - 1.0) * alongAxis * alongAxis) / footRadiusM) / footRadiusM;
    float ratio = sqrt(max(1.0 + excess, 1e-4));
    float heightM = footRadiusM * excess / (ratio + 1.0);

    // The point's normal meets the axis `lean` lower than the foot's normal does.
    float lift = heightM / (footRadiusM * ratio);
    float z = footRadiusM * s / stretch + alongAxis;
    float lean = (stretch - 1.0) * (alongAxis - lift * z / (1.0 - ECCENTRICITY_SQUARED * (1.0 - lift)));
    vec2 normal = vec2(north + c * lean, footRadiusM + up + s * lean);
    float perLength = inversesqrt(dot(normal, normal));
    float sinStep = normal.x * perLength;
    float cosStep = normal.y * perLength;
    float versine = cosStep > 0.0 ? sinStep * sinStep / (1.0 + cosStep) : 1.0 - cosStep;
    float cosLat = fromAxis * perLength;

    // For Mercator's y, sinh(y - y0) = (sin lat - sin lat0) / (cos lat cos lat0).
    vec2 angles = vec2(preciseAtan(local.x, outward), -preciseAsinh((c * sinStep - s * versine) / (cosLat * c)));
    vec3 upward = (local + vec3(0.0, c * lean, footRadiusM + s * lean)) * perLength;
    vec2 offset = angles / (2.0 * PI);
    return Place(mapPointAt(offset), offset, upward, cosLat, heightM);
}
#endif
