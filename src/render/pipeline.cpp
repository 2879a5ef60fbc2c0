#include "render/pipeline.hpp"

namespace geodrape::render {

int Pipeline::drawSurfaces(const scene::Frame& frame) {
    int drawCalls = timer.time(scene::Step::Ground, [&] { return ground.draw(frame); });
    // With no such file a pass only frees what it had, and a query would wait for the pass before.
    const auto run = [&](scene::Step step, models::ModelKind kind, const auto& pass) {
        drawCalls += frame.has(kind) ? timer.time(step, pass) : pass();
    };
    run(scene::Step::Meshes, models::ModelKind::Mesh, [&] { return meshes.draw(frame); });
    run(scene::Step::Points, models::ModelKind::Cloud, [&] { return points.draw(frame); });
    return drawCalls;
}

}  // namespace geodrape::render
