#include "support/stage.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>

#include "models/cloud/cloud_index.hpp"
#include "models/mesh/mesh_tree.hpp"

namespace geodrape::test {
namespace {

FileLayer& addModel(Stage& stage, const ModelFacts& facts, const std::shared_ptr<const ChunkTree>& tree) {
    const auto make = [&](const OpenContext&) {
        return withPlacing({{"made"}, facts, nullptr, {}, tree}, {.origin = stage.origin});
    };
    stage.workspace.loader.makeModels("made", {make}, {.frame = false});
    stage.workspace.loader.wait();
    return stage.scene.files.at(stage.scene.files.size() - 1);
}

}  // namespace

const Driver& testDriver() {
    setenv("GEODRAPE_GL_DEBUG", "1", 1);
    // Kept until the process ends: unloading the driver would show its caches as leaks with no name.
    static const auto* const context = new HeadlessContext();
    return context->driver();
}

Image solidTile(const Rgba& colour) {
    Image image(tileSizePx, tileSizePx);
    std::memcpy(image.rgba.data(), colour.data(), 4);
    for (size_t done = 4; done < image.rgba.size(); done *= 2) std::memcpy(&image.rgba[done], image.rgba.data(), done);
    return image;
}

Rgb colourAt(const Image& picture, const glm::dvec2& pixel) {
    if (pixel.x < 0 || pixel.y < 0 || pixel.x >= picture.width || pixel.y >= picture.height)
        FAIL("a pixel is outside the picture");
    return loadLittle<Rgb>(picture.pixel(static_cast<int>(pixel.x), static_cast<int>(pixel.y)));
}

int difference(const Rgb& first, const Rgb& second) {
    return std::max({std::abs(first[0] - second[0]), std::abs(first[1] - second[1]), std::abs(first[2] - second[2])});
}

int difference(const Image& first, const Image& second) {
    REQUIRE(first.rgba.size() == second.rgba.size());
    int largest = 0;
    for (size_t i = 0; i < first.rgba.size(); ++i)
        largest = std::max(largest, std::abs(first.rgba[i] - second.rgba[i]));
    return largest;
}

Stage::Stage() {
    scene.sizePx = {320, 240};
    scene.appearance.flat = true;
    scene.camera = Camera::lookingAt(origin, 200, 0, -90);
}

MapLayer& Stage::addMap(MapInfo info, TilePainter painter) {
    workspace.loader.addMap("painted",
                            makePaintedTileSource(std::move(info), std::move(painter), workspace.services.feedContext()));
    return scene.maps.back();
}

MapLayer& Stage::addZoomMap(int maxZoom) {
    return addMap({.maxZoom = maxZoom},
                  [](const TileId& tile) { return solidTile({static_cast<uint8_t>(10 * tile.zoom), 128, 64, 255}); });
}

FileLayer& Stage::addMesh(MeshData mesh) {
    if (mesh.parts.empty()) mesh.parts.push_back({0, static_cast<uint32_t>(mesh.indices.size())});
    Progress progress;
    const ModelFacts facts = measureMesh(mesh);
    return addModel(*this, facts, buildMeshTree(std::move(mesh), {1, 1, 1}, progress));
}

FileLayer& Stage::addCloud(std::vector<FilePoint> points) {
    const CloudHeader header{"made", points.size(), true, true, true};
    const IndexedCloud cloud = indexPoints(std::move(points), header);
    return addModel(*this, cloud.facts, cloud.tree);
}

Image Stage::picture() {
    workspace.loader.wait();
    renderer.draw(planner.settle(scene, 120));
    REQUIRE(planner.settled());
    return renderer.readPicture();
}

}  // namespace geodrape::test
