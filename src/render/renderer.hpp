#pragma once

#include <memory>

#include "formats/image.hpp"
#include "render/atlas_status.hpp"
#include "render/depth_picker.hpp"
#include "render/driver.hpp"
#include "scene/frame.hpp"
#include "scene/frame_costs.hpp"
#include "tiles/tile_atlas.hpp"

namespace geodrape::render {

/// A deferred renderer: geometry passes fill a G-buffer, and the drape pass shades it into an off-screen picture. It
/// needs a current OpenGL context for all of its life.
class Renderer {
public:
    explicit Renderer(const Driver& driver);
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    const Driver& driver() const;
    tiles::TileAtlas& atlas();
    terrain::GroundStore& groundStore();
    AtlasStatus atlasStatus() const;
    /// What Filtering::Automatic stands for on this driver.
    scene::Filtering automaticFiltering() const;

    /// Draws a frame. Returns false, and does nothing, for a frame that equals the last. Leaves the picture bound, for
    /// an overlay.
    bool draw(const scene::Frame& frame);
    /// Anti-aliases the last frame by one more sample; see EdgeSmoother::addSample().
    bool smoothEdges();
    /// Draws a frame with all of its anti-aliasing samples.
    void drawFinished(const scene::Frame& frame);
    /// Adds the timings of the last draw() to `cost`. The GPU is timed only in the draw() that follows this call.
    void addCosts(scene::FrameCost& cost);
    /// Draws and dispatches in the last frame that was drawn.
    int drawCalls() const;
    /// Waits until the GPU is done.
    void finish() const;
    /// Copies the picture to the window, and leaves that bound.
    void present() const;
    formats::Image readPicture() const;

    /// Returns a picker that reads whichever frame was drawn last.
    DepthPicker picker() const;
    /// A texture for ImGui, or null while the atlas has no slots.
    void* drawAtlasPreview(int sidePx);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::render
