#pragma once

#include <optional>

#include "render/building_pass.hpp"
#include "render/drape_pass.hpp"
#include "render/driver.hpp"
#include "render/frame_uniforms.hpp"
#include "render/gl_atlas.hpp"
#include "render/gl_objects.hpp"
#include "render/ground_pass.hpp"
#include "render/label_pass.hpp"
#include "render/mesh_pass.hpp"
#include "render/pass_timer.hpp"
#include "render/point_pass.hpp"
#include "render/vector_pass.hpp"
#include "scene/frame.hpp"

namespace geodrape::render {

/// The render passes, their targets, and the frame that was last drawn into them. Renderer draws with it, EdgeSmoother
/// draws again with it, and DepthPicker reads it.
struct Pipeline {
    explicit Pipeline(const Driver& driver) : drape(driver) {}

    /// Fills the G-buffer with the globe, the meshes and the clouds. Returns the number of draws and dispatches.
    int drawSurfaces(const scene::Frame& frame);

    GlAtlas atlas;
    GlBuffer frameUniforms = makeBuffer();
    GlTexture palette = makePalette();
    GroundPass ground;
    MeshPass meshes;
    PointPass points;
    /// These passes are created by the first frame that needs them.
    std::optional<VectorPass> vectors;
    std::optional<BuildingPass> buildings;
    std::optional<LabelPass> labels;
    DrapePass drape;
    PassTimer timer;
    RenderTarget picture;
    std::optional<scene::Frame> lastFrame;
};

}  // namespace geodrape::render
