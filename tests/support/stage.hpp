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
const Driver& testDriver();

Image solidTile(const Rgba& colour);
Rgb colourAt(const Image& picture, const glm::dvec2& pixel);
/// The largest difference in any channel.
int difference(const Rgb& first, const Rgb& second);
int difference(const Image& first, const Image& second);

/// A test fixture: the viewer without its window, with a small, flat scene. Link `test_stage` for it.
struct Stage {
    Stage();

    MapLayer& addMap(MapInfo info, TilePainter painter);
    /// A map of one colour a zoom, whose red is ten times the zoom.
    MapLayer& addZoomMap(int maxZoom = finestZoom);
    /// Meshes and clouds are given in metres east, north and up of `origin`.
    FileLayer& addMesh(MeshData mesh);
    FileLayer& addCloud(std::vector<FilePoint> points);
    glm::dvec3 toEarth(const glm::dvec3& local) const { return toEcef(origin) + enuAxes(origin) * local; }
    glm::dvec2 pixelOf(const glm::dvec3& local) const { return scene.view().project(toEarth(local)); }

    /// Waits until everything has loaded, then draws the scene.
    Image picture();

    Geodetic origin{48.2, 16.37, 200};
    ScratchFolder folder;
    Workspace workspace{{.cacheDir = folder.path("cache")}};
    Scene& scene = workspace.scene;
    Renderer renderer{testDriver()};
    FramePlanner planner{workspace.services, renderer.atlas(), renderer.groundStore(), renderer.automaticFiltering(),
                         FramePacing::forPicture()};
};

}  // namespace geodrape::test
