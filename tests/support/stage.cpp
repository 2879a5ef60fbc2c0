#include "support/stage.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>

#include "models/cloud/cloud_index.hpp"
#include "models/mesh/mesh_tree.hpp"

namespace geodrape::test {
namespace {

scene::FileLayer& addModel(Stage& stage, const models::ModelFacts& facts,
                           const std::shared_ptr<const models::ChunkTree>& tree) {
    const auto make = [&](const models::OpenContext&) {
        return models::withPlacing({{"made"}, facts, nullptr, {}, tree}, {.origin = stage.origin});
    };
    stage.workspace.loader.files().makeModels("made", {make}, {.frame = false});
    stage.workspace.loader.wait();
    return stage.scene.files.at(stage.scene.files.size() - 1);
}

}  // namespace

const render::Driver& testDriver() {
    setenv("GEODRAPE_GL_DEBUG", "1", 1);
    // Kept until the process ends: unloading the driver would show its caches as leaks with no name.
    static const auto* const context = new render::HeadlessContext();
    return context->driver();
}

formats::Image solidTile(const formats::Rgba& colour) {
    formats::Image image(geo::tileSizePx, geo::tileSizePx);
    std::memcpy(image.rgba.data(), colour.data(), 4);
    for (size_t done = 4; done < image.rgba.size(); done *= 2) std::memcpy(&image.rgba[done], image.rgba.data(), done);
    return image;
}

scene::Rgb colourAt(const formats::Image& picture, const glm::dvec2& pixel) {
    if (pixel.x < 0 || pixel.y < 0 || pixel.x >= picture.width || pixel.y >= picture.height)
        FAIL("a pixel is outside the picture");
    return loadLittle<scene::Rgb>(picture.pixel(static_cast<int>(pixel.x), static_cast<int>(pixel.y)));
}

int difference(const scene::Rgb& first, const scene::Rgb& second) {
    return std::max({std::abs(first[0] - second[0]), std::abs(first[1] - second[1]), std::abs(first[2] - second[2])});
}

int difference(const formats::Image& first, const formats::Image& second) {
    REQUIRE(first.rgba.size() == second.rgba.size());
    int largest = 0;
    for (size_t i = 0; i < first.rgba.size(); ++i)
        largest = std::max(largest, std::abs(first.rgba[i] - second.rgba[i]));
    return largest;
}

Stage::Stage() {
    viewport.sizePx = {320, 240};
    scene.appearance.flat = true;
    scene.camera = geo::Camera::lookingAt(origin, 200, 0, -90);
}

scene::MapLayer& Stage::addMap(tiles::MapInfo info, tiles::TilePainter painter) {
    workspace.loader.sources().addMap("painted", tiles::makePaintedTileSource(std::move(info), std::move(painter),
                                                                              workspace.services.tileSourceContext()));
    return scene.maps.back();
}

scene::MapLayer& Stage::addZoomMap(int maxZoom) {
    return addMap({.maxZoom = maxZoom}, [](const geo::TileId& tile) {
        return solidTile({static_cast<uint8_t>(10 * tile.zoom), 128, 64, 255});
    });
}

scene::FileLayer& Stage::addMesh(formats::MeshData mesh) {
    if (mesh.parts.empty()) mesh.parts.push_back({0, static_cast<uint32_t>(mesh.indices.size())});
    Progress progress;
    const models::ModelFacts facts = models::measureMesh(mesh);
    return addModel(*this, facts, models::buildMeshTree(std::move(mesh), {1, 1, 1}, progress));
}

scene::FileLayer& Stage::addCloud(std::vector<formats::FilePoint> points) {
    const formats::CloudHeader header{"made", points.size(), true, true, true};
    const models::IndexedCloud cloud = models::indexPoints(std::move(points), header);
    return addModel(*this, cloud.facts, cloud.tree);
}

formats::Image Stage::picture() {
    workspace.loader.wait();
    renderer.draw(planner.settle(scene, viewport, 120));
    REQUIRE(planner.settled());
    return renderer.readPicture();
}

}  // namespace geodrape::test
