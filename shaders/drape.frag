// The deferred shading pass. It reads the G-buffer, turns each pixel's depth into a place on Earth, and drapes the maps
// and vectors there. A "file" is a mesh or a point cloud.
#include "atmosphere.glsl"
#include "maps.glsl"
#include "vector_buffer.glsl"
#include "viewshed.glsl"
#include "zoom_rule.glsl"

layout(binding = 2) uniform sampler2D groundDepth;
layout(binding = 9) uniform sampler2D groundPaint;
layout(binding = 3) uniform sampler2D meshDepth;
layout(binding = 4) uniform sampler2D meshPaint;
// The G-buffer of the point clouds: all depths as float bits, then all paints.
layout(binding = 5) uniform usamplerBuffer points;
layout(binding = 10) uniform sampler2D vectorBuffer;
layout(binding = 11) uniform sampler2D buildingDepth;
layout(binding = 12) uniform sampler2D buildingPaint;

out vec4 result;

#ifdef FLAT
const vec3 BARE_GROUND = vec3(0.0);
#else
const vec3 BARE_GROUND = vec3(0.74, 0.75, 0.73);
#endif

#ifdef RELIEF
const float LEAST_GROUND_SLANT = LEAST_FILE_SLANT;
#else
const float LEAST_GROUND_SLANT = LEAST_GLOBE_SLANT;
#endif

// The globe is dimmed a little, or a mesh or cloud would be lost in the map that both show.
const float SURROUNDINGS_LIGHT = 0.9;

// One pixel of the G-buffer.
struct Surface {
    float depth;
    // The final colour is paint.rgb + paint.a * map. Lighting is already multiplied into both terms.
    vec4 paint;
    bool isCloud;
};

int indexOf(ivec2 pixel) {
    return pixel.y * int(sizePx.x) + pixel.x;
}

// The depths of the nearest mesh (x) and the nearest cloud (y).
vec2 fileDepths(ivec2 pixel) {
    vec2 depths = vec2(0.0);
#ifdef MESHES
    depths.x = texelFetch(meshDepth, pixel, 0).r;
#endif
#ifdef CLOUDS
    depths.y = uintBitsToFloat(texelFetch(points, indexOf(pixel)).r);
#endif
    return depths;
}

Surface nearestFile(ivec2 pixel) {
    vec2 depths = fileDepths(pixel);
    Surface surface = Surface(max(depths.x, depths.y), vec4(0.0, 0.0, 0.0, 1.0), depths.y > depths.x);
#ifdef MESHES
    if (depths.x > depths.y) surface.paint = texelFetch(meshPaint, pixel, 0);
#endif
#ifdef POINT_PAINT
    if (surface.isCloud) surface.paint = unpackUnorm4x8(texelFetch(points, indexOf(pixel + ivec2(0, sizePx.y))).r);
#endif
    return surface;
}

float depthBeside(ivec2 pixel, int right, int up) {
    vec2 depths = fileDepths(clamp(pixel + edgeRadiusPx * ivec2(right, up), ivec2(0), ivec2(sizePx) - 1));
    return max(depths.x, depths.y);
}

// Eye-dome lighting (Boucheny, 2009): a pixel darkens by how much nearer to the eye its four neighbours are.
float eyeDomeLight(ivec2 pixel, Surface surface) {
    vec4 around = vec4(depthBeside(pixel, 1, 0), depthBeside(pixel, -1, 0), depthBeside(pixel, 0, 1), depthBeside(pixel, 0, -1));
    vec4 rise = (around / max(surface.depth, 1e-30) - 1.0) * (focalPx / float(edgeRadiusPx));
    float light = mix(0.45, 1.0, exp(-edgeStrength * dot(max(rise, 0.0), vec4(1.0))));
#ifdef CLOUDS
    // Points have no normals, but the same four depths give a rough one. Light from the left tells slopes apart.
    rise = mix(clamp(rise, -4.0, 4.0), -clamp(rise.yxwz, -4.0, 4.0), equal(around, vec4(0.0)));
    vec3 normal = normalize(viewToLocal * vec3(rise.y - rise.x, rise.w - rise.z, -2.0));
    float facing = dot(normal, normalize(vec3(0.0, 0.0, 1.0) - 0.7 * viewToLocal[0]));
    if (surface.isCloud) light *= clamp(1.0 + 8.0 * edgeStrength * (facing - 0.82), 0.5, 1.04);
#endif
    return light;
}

PixelFootprint footprintAt(Place place, vec3 perDepth, float perDepthM, float leastSlant) {
    float stretch = length(perDepth);
    float rise = max(abs(dot(perDepth, place.up)), leastSlant * stretch);
    float power = zoomPower(perDepthM, rise, place.cosLat);
    // The pixel's footprint is elongated along the ray's direction over the ground.
    vec3 east = cross(vec3(0.0, footCosLat, footSinLat), place.up);
    vec2 course = normalize(vec2(dot(perDepth, east), -dot(perDepth, cross(place.up, east))) + vec2(1e-9, 0.0));
    course *= inversesqrt(power) / (256.0 * texelPx);
    float elongation = sqrt(stretch / rise);
    return PixelFootprint(zoomOfPower(power), course * elongation, vec2(-course.y, course.x) / elongation);
}

// `perDepth` is the pixel's ray, in metres for each metre of depth.
float groundDepthAt(ivec2 pixel, vec3 perDepth) {
#ifdef BARE_GLOBE
    // Intersects the ray with the ellipsoid, in local space.
    const float stretch = ECCENTRICITY_SQUARED / (1.0 - ECCENTRICITY_SQUARED);
    vec3 axis = vec3(0.0, footCosLat, footSinLat);
    vec2 along = vec2(dot(axis, perDepth), dot(axis, eyeLocal));
    float a = dot(perDepth, perDepth) + stretch * along.x * along.x;
    float b = footRadiusM * perDepth.z + dot(eyeLocal, perDepth) + stretch * along.x * along.y;
    float c = 2.0 * footRadiusM * eyeLocal.z + dot(eyeLocal, eyeLocal) + stretch * along.y * along.y;
    float discriminant = b * b - a * c;
    return discriminant > 0.0 && b < 0.0 ? (sqrt(discriminant) - b) * (nearM / c) : 0.0;
#else
    return texelFetch(groundDepth, pixel, 0).r;
#endif
}

#ifdef EDGES
float nearestDepth(ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), ivec2(sizePx) - 1);
    vec2 depths = fileDepths(pixel);
#ifdef RELIEF
    depths.x = max(depths.x, texelFetch(groundDepth, pixel, 0).r);
#endif
    return max(depths.x, depths.y);
}

// Finds silhouettes by the second difference of depth, which is zero across a plane.
bool isNearEdge(ivec2 pixel) {
    float middle = nearestDepth(pixel);
    vec2 sums = vec2(nearestDepth(pixel + ivec2(1, 1)) + nearestDepth(pixel - ivec2(1, 1)),
                     nearestDepth(pixel + ivec2(1, -1)) + nearestDepth(pixel - ivec2(1, -1)));
    return any(greaterThan(abs(sums - 2.0 * middle), vec2(middle * 6.0 / focalPx)));
}
#endif

// The terrain cut-out under each file is coarse, so only ground well in front of a file may hide it.
// Renderer::pick() has the same rule.
bool hides(float ground, float file, vec3 ray) {
    float fileM = nearM / max(file, 1e-30);
    return (fileM - nearM / max(ground, 1e-30)) * max(abs(ray.z), 0.05) > 2.0 * exaggeration + 8.0 * fileM / focalPx;
}

// The colour of the draped vectors, with premultiplied alpha. `offset` is from the foot, in map widths.
vec4 vectorsAt(vec2 offset) {
    // The poles take a row that is clear of the map's edge, where the buffer fades out.
    vec3 place = vec3(offset.x, clamp(offset.y, mapReach.x + 0.001, mapReach.y - 0.001), 1.0);
    vec3 projected = offsetToTexture[0] * place;
#ifdef BANDS
    float ahead = dot(mapToAxes.yw, place.xy);
    if (ahead >= bandStarts.x) projected = offsetToTexture[1] * place;
    if (ahead >= bandStarts.y) projected = offsetToTexture[2] * place;
#endif
    return textureLod(vectorBuffer, projected.xy / projected.z, 0.0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#ifdef EDGES
    // The rest of the picture keeps its one sharp sample.
    if (!isNearEdge(pixel)) discard;
#endif
    vec3 perDepth = viewToLocal * vec3((gl_FragCoord.xy - 0.5 * sizePx - jitterPx) / focalPx, 1.0);
    vec3 ray = normalize(perDepth);

    // A file shows even where it lies below sea level: the bare globe never hides it.
    Surface surface = nearestFile(pixel);
    bool onFile = surface.depth > 0.0;
#ifdef GLOBE
    Surface ground = Surface(groundDepthAt(pixel, perDepth), vec4(0.0, 0.0, 0.0, 1.0), false);
#ifdef GROUND_PAINT
    ground.paint = texelFetch(groundPaint, pixel, 0);
#endif
#ifdef GROUND_HIDES
    onFile = onFile && !hides(ground.depth, surface.depth, ray);
#endif
    if (!onFile) surface = ground;
#ifdef BUILDINGS
    // Most walls are a few pixels high, so their paint is the mean of four, which smooths their edges.
    vec2 corner = (gl_FragCoord.xy + 0.5) / sizePx;
    vec4 roofs = textureGather(buildingDepth, corner);
    float behindThem = max(surface.depth, ground.depth);
    float shown = dot(step(behindThem + 1e-30, roofs), vec4(0.25));
    vec4 built = textureLod(buildingPaint, corner, 0.0) / max(dot(sign(roofs), vec4(0.25)), 0.25);
    surface.paint = mix(surface.paint, built, shown);
    if (roofs.w > behindThem) {
        surface = Surface(roofs.w, surface.paint, false);
        onFile = false;
    }
#endif
#endif
    float light = 1.0;
#if (defined(MESHES) || defined(CLOUDS)) && !defined(FLAT)
    light = eyeDomeLight(pixel, surface) * (onFile ? 1.0 : SURROUNDINGS_LIGHT);
    surface.paint *= light;
#endif
    bool hit = surface.depth > 0.0;

    float depthM = hit ? nearM / surface.depth : 1.0;
    float distanceM = depthM * length(perDepth);
    Place place = placeOf(eyeLocal + perDepth * depthM);
    float slant = abs(dot(ray, place.up));

    vec4 vectors = vec4(0.0);
#ifdef VECTORS
    vectors = vectorsAt(place.offset);
#endif
    vec4 map = vec4(0.0);
#ifdef MAPS
    float leastSlant = onFile ? LEAST_FILE_SLANT : LEAST_GROUND_SLANT;
    PixelFootprint footprint = footprintAt(place, perDepth, hit ? surface.depth / nearM : 1.0, leastSlant);
    map = stackedMaps(place.onMap, footprint, hit && surface.paint.a > 0.0 && vectors.a < 1.0);
#endif
    vec3 colour = surface.paint.rgb + surface.paint.a * (map.rgb + BARE_GROUND * (1.0 - map.a));
#ifdef VECTORS
    // Vectors lie over a file's own colours too. Elsewhere they count as map, under the lighting, tint and contours.
    bool hasOwnColour = onFile && (surface.paint.rgb != vec3(0.0) || surface.paint.a == 0.0);
    vec4 paint = hasOwnColour ? vec4(0.0, 0.0, 0.0, light) : surface.paint;
    colour = colour * (1.0 - vectors.a) + paint.rgb * vectors.a + paint.a * vectors.rgb;
#endif

#ifdef VIEWSHED
    colour = withViewshed(colour, eyeLocal + perDepth * depthM - place.up * place.heightM);
#endif

    vec3 behind = background;
#if defined(GLOBE) && !defined(FLAT)
    colour = throughHaze(colour, distanceM, slant, place.heightM);
#endif
#ifdef SKY
    behind = skyColour(ray);
#endif
    result = vec4(hit ? colour : behind, 1.0);
}
