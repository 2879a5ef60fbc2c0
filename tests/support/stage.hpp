#pragma once

#include <functional>

#include "formats/cloud_reader.hpp"
#include "render/headless_context.hpp"
#include "render/renderer.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "scene/workspace.hpp"
#include "support/scratch_folder.hpp"

namespace geodrape::test {

/// The one OpenGL context of a test program. The driver's first debug message aborts the program.
const render::Driver& testDriver();

formats::Image solidTile(const formats::Rgba& colour);
scene::Rgb colourAt(const formats::Image& picture, const glm::dvec2& pixel);
/// The largest difference in any channel.
int difference(const scene::Rgb& first, const scene::Rgb& second);
int difference(const formats::Image& first, const formats::Image& second);

/// A test fixture: the viewer without its window, with a small, flat scene. Link `test_stage` for it.
struct Stage {
    Stage();

    scene::MapLayer& addMap(tiles::MapInfo info, tiles::TilePainter painter);
    /// A map of one colour a zoom, whose red is ten times the zoom.
    scene::MapLayer& addZoomMap(int maxZoom = geo::finestZoom);
    /// Meshes and clouds are given in metres east, north and up of `origin`.
    scene::FileLayer& addMesh(formats::MeshData mesh);
    scene::FileLayer& addCloud(std::vector<formats::FilePoint> points);
    glm::dvec3 toEarth(const glm::dvec3& local) const { return geo::toEcef(origin) + geo::enuAxes(origin) * local; }
    glm::dvec2 pixelOf(const glm::dvec3& local) const { return viewport.view(scene).project(toEarth(local)); }

    /// Waits until everything has loaded, then draws the scene.
    formats::Image picture();

    geo::Geodetic origin{48.2, 16.37, 200};
    ScratchFolder folder;
    scene::Workspace workspace{{.cacheDir = folder.path("cache")}};
    scene::Scene& scene = workspace.scene;
    scene::Viewport& viewport = workspace.viewport;
    render::Renderer renderer{testDriver()};
    scene::FramePlanner planner{workspace.services, renderer.atlas(), renderer.groundStore(),
                                renderer.automaticFiltering(), scene::FramePacing::forPicture()};
};

}  // namespace geodrape::test
