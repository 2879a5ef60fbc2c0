// Sky, limb and haze from one layer of air that thins with height. The model is tuned by eye, and is not physical.
#include "frame.glsl"

// Taller than the real atmosphere's, so that the limb shows from orbit.
const float SCALE_HEIGHT_M = 22000.0;
const vec3 HORIZON_COLOUR = vec3(0.82, 0.90, 0.97);

// The relative air mass along a ray, which is about 1 straight up. `rise` is the sine of the ray's elevation.
float airMass(float rise) {
    return 1.0 / (rise + 0.045);
}

float airDensity(float heightM) {
    return exp(-max(heightM, 0.0) / SCALE_HEIGHT_M);
}

// `ray` is a unit vector in local space.
vec3 skyColour(vec3 ray) {
    // Stretched along its axis, the ellipsoid is a sphere.
    const float stretch = 0.00336408982;
    vec3 axis = vec3(0.0, footCosLat, footSinLat);
    vec3 eye = eyeLocal + vec3(0.0, 0.0, footRadiusM) - axis * (footRadiusM * footSinLat * 0.00669437999);
    eye += axis * (dot(eye, axis) * stretch);
    ray = normalize(ray + axis * (dot(ray, axis) * stretch));

    float radiusM = length(eye);
    float rise = dot(eye, ray) / radiusM;
    float upward = airDensity(radiusM - 6378137.0) * airMass(abs(rise));
    float grazing = airDensity(length(cross(eye, ray)) - 6378137.0) * airMass(0.0);
    float air = rise > 0.0 ? upward : 2.0 * grazing - upward;
    return HORIZON_COLOUR * (1.0 - exp(-air * vec3(0.2, 0.36, 0.95)));
}

// Applies aerial perspective to a surface's colour. `slant` is the sine of the angle between the ray and level ground.
vec3 throughHaze(vec3 colour, float distanceM, float slant, float heightM) {
    float air = min(distanceM / 3500.0, airMass(slant)) * airDensity(min(heightM, eyeLocal.z));
    // Straight down, the map keeps its colours.
    return mix(HORIZON_COLOUR, colour, exp(-haze * max(air - 1.0, 0.0) * vec3(0.05, 0.065, 0.095)));
}
