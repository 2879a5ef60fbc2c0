#include <catch2/catch.hpp>
#include <glm/geometric.hpp>

#include "render/bindings.hpp"
#include "render/frame_uniforms.hpp"
#include "render/programs.hpp"
#include "support/random_views.hpp"
#include "support/stage.hpp"
#include "tiles/zoom_rule.hpp"

using namespace geodrape;
using namespace geodrape::geo;
using namespace geodrape::tiles;
using namespace geodrape::scene;
using namespace geodrape::render;

namespace {

/// Runs GLSL that turns `uvec4 given` into `uvec4 answer`, once for each value.
class Probe {
public:
    explicit Probe(const std::string& body, const char* defines = "") {
        test::testDriver();
        const std::string source = R"(
#include "lookup.glsl"
#include "place.glsl"
#include "zoom_rule.glsl"
layout(local_size_x = 1) in;
layout(std430, binding = 0) buffer Values { uvec4 values[]; };
void main() {
    uvec4 given = values[gl_GlobalInvocationID.x];
    uvec4 answer;
)" + body + "values[gl_GlobalInvocationID.x] = answer; }";
        program_ = linkProgram({{GL_COMPUTE_SHADER, source}}, defines);
    }

    std::vector<glm::uvec4> run(std::vector<glm::uvec4> values) const {
        const GlBuffer buffer = makeBuffer(std::span<const glm::uvec4>(values));
        glUseProgram(program_.name());
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer.name());
        glDispatchCompute(values.size(), 1, 1);
        glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
        glGetNamedBufferSubData(buffer.name(), 0, std::span(values).size_bytes(), values.data());
        return values;
    }

private:
    GlProgram program_;
};

/// Calls check(view, place, answer) for points of random views, from under the sea to above Everest.
template <class Check>
void probePlaces(const std::string& body, const Check& check) {
    const bool nearby = GENERATE(false, true);
    const Probe probe(
        "vec3 view = uintBitsToFloat(given.xyz); Place place = placeOf(eyeLocal + viewToLocal * view);" + body,
        nearby ? "#define NEARBY\n" : "");
    Frame frame;
    const GlBuffer block = makeBuffer();
    test::Random random(1);
    for (int round = 0; round < 400; ++round) {
        Camera camera = test::randomView(random, {1920, 1080}).camera();
        const double groundM = round % 2 == 0 ? 0 : random.between(-400, 9000);
        camera.eye.heightM += groundM;
        const View view(camera, {1920, 1080});
        std::vector<Geodetic> places;
        std::vector<glm::uvec4> given;
        for (int i = 0; i < 20; ++i) {
            const glm::dvec3 ray = view.ray(test::randomPixel(random, view));
            const auto distanceM = distanceToEllipsoid(view.eye(), ray, groundM);
            if (!distanceM || std::abs(toGeodetic(view.eye() + ray * *distanceM).latDeg) > 85) continue;
            frame.view = view;
            frame.farthestM = *distanceM;
            if (nearby && !isAllNearby(frame)) continue;
            places.push_back(toGeodetic(view.eye() + ray * *distanceM));
            given.emplace_back(glm::floatBitsToUint(glm::vec3(ray * view.axes() * *distanceM)), 0);
        }
        if (given.empty()) continue;
        FrameUniforms::of({view}).bind(block);
        const std::vector<glm::uvec4> answers = probe.run(given);
        CAPTURE(nearby, round, camera.eye.latDeg, camera.eye.heightM, groundM);
        for (size_t i = 0; i < places.size(); ++i) check(view, places[i], answers[i]);
    }
}

double pixelSizeM(const View& view, const Geodetic& place) {
    return glm::distance(view.eye(), toEcef(place)) / view.focalPx();
}

}  // namespace

TEST_CASE("the shader's place on the map is right to a twentieth of a pixel, in floats") {
    probePlaces("answer = uvec4(place.onMap.cell, floatBitsToUint(place.onMap.fraction));",
                [](const View& view, const Geodetic& place, const glm::uvec4& answer) {
                    const glm::dvec2 found =
                        (glm::dvec2(answer) + glm::dvec2(glm::uintBitsToFloat(glm::uvec2(answer.z, answer.w)))) /
                        cellsAcrossMap;
                    const glm::dvec2 off = found - toMercator(place.latDeg, place.lonDeg);
                    const double offM =
                        glm::length(off - glm::round(off)) * equatorLengthM * std::cos(toRadians(place.latDeg));
                    REQUIRE(offM / pixelSizeM(view, place) < 0.05);
                });
}

TEST_CASE("the shader asks for the zoom that the selector expects") {
    const std::string body = R"(
        vec3 perDepth = viewToLocal * view / view.z;
        vec2 rises = max(vec2(abs(dot(perDepth, place.up))), vec2(LEAST_GLOBE_SLANT, LEAST_FILE_SLANT) * length(perDepth));
        vec2 powers = vec2(zoomPower(1.0 / view.z, rises.x, place.cosLat), zoomPower(1.0 / view.z, rises.y, place.cosLat));
        answer = floatBitsToUint(vec4(log2(powers) / 2.0, place.heightM, zoomOfPower(powers.x)));)";
    probePlaces(body, [](const View& view, const Geodetic& place, const glm::uvec4& answer) {
        const glm::vec4 found = glm::uintBitsToFloat(answer);
        const double texelPx = DetailSettings().texelPx;
        REQUIRE(std::abs(found.x - zoomAt(view, place, leastGlobeSlant, texelPx)) < 0.001);
        REQUIRE(std::abs(found.y - zoomAt(view, place, leastFileSlant, texelPx)) < 0.001);
        REQUIRE(std::ceil(found.w) == std::ceil(found.x));
        REQUIRE(std::abs(found.z - place.heightM) < 0.01 * std::abs(place.heightM) + 0.1 * pixelSizeM(view, place));
    });
}

TEST_CASE("the shader reads a lookup table as it was written") {
    const Probe probe(R"(
        TileEntry entry = lookUp(0, int(given.z), tileAt(given.xy, int(given.z)));
        answer = uvec4(entry.found, int(entry.slot), entry.fade * 63.0 + 0.5, 0);)");
    test::Random random(2);
    LookupTable table;
    std::vector<glm::uvec4> given;
    for (int zoom = 0; zoom <= finestZoom; ++zoom) {
        const glm::uvec2 cell(random.bits(), random.bits());
        table.setSlot(TileId::containing(glm::dvec2(cell) / cellsAcrossMap, zoom), 170 * zoom, 1.0 / 3);
        given.emplace_back(cell, zoom, 0);
        // The same cell of the table, one window further east.
        if (zoom > 4) given.emplace_back(cell.x + (16U << (32 - zoom)), cell.y, zoom, 1);
    }
    const GlTexture texture = makeTexture(GL_TEXTURE_2D_ARRAY);
    glTextureStorage3D(texture.name(), 1, GL_R32UI, 16, 16, LookupTable::zoomCount);
    glTextureSubImage3D(texture.name(), 0, 0, 0, 0, 16, 16, LookupTable::zoomCount, GL_RED_INTEGER, GL_UNSIGNED_INT,
                        table.cells().data());
    glBindTextureUnit(bindings::lookupTexture, texture.name());

    const std::vector<glm::uvec4> answers = probe.run(given);
    for (size_t i = 0; i < given.size(); ++i) {
        CAPTURE(given[i].z);
        REQUIRE(answers[i].x == 1 - given[i].w);
        REQUIRE((answers[i].y == 170 * given[i].z && answers[i].z == 21));
    }
}
