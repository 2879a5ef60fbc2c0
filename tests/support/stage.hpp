#pragma once

#include <functional>

#include "formats/cloud_reader.hpp"
#include "render/headless_context.hpp"
#include "render/renderer.hpp"
#include "scene/streaming/frame_planner.hpp"
#include "scene/workspace.hpp"
#include "support/scratch_folder.hpp"

namespace geodrape::test {

/// The one OpenGL context of a test program. The driver's first complaint aborts.
const Driver& testDriver();

Image solidTile(const Rgba& colour);
Rgb colourAt(const Image& picture, const glm::dvec2& pixel);
/// The largest difference in any channel.
int difference(const Rgb& first, const Rgb& second);
int difference(const Image& first, const Image& second);

/// The viewer without its window: a small, flat scene, and all that draws it. Link `test_stage` for it.
struct Stage {
    Stage();

    MapLayer& addMap(MapInfo info, TilePainter painter);
    /// A map of one colour a zoom, whose red is ten times the zoom.
    MapLayer& addZoomMap(int maxZoom = finestZoom);
    /// Both in metres east, north and up of `origin`.
    FileLayer& addMesh(MeshData mesh);
    FileLayer& addCloud(std::vector<FilePoint> points);
    glm::dvec3 toEarth(const glm::dvec3& local) const { return toEcef(origin) + enuAxes(origin) * local; }
    glm::dvec2 pixelOf(const glm::dvec3& local) const { return scene.view().project(toEarth(local)); }

    /// Once all has loaded.
    Image picture();

    Geodetic origin{48.2, 16.37, 200};
    ScratchFolder folder;
    Workspace workspace{{.cacheDir = folder.path("cache")}};
    Scene& scene = workspace.scene;
    Renderer renderer{testDriver()};
    FramePlanner planner{workspace.services, renderer.atlas(), renderer.groundStore(), renderer.automaticFiltering(),
                         Pace::forPicture()};
};

}  // namespace geodrape::test
