#pragma once

#include <memory>
#include <optional>

#include "formats/image.hpp"
#include "render/atlas_status.hpp"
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
    /// What Filtering::Automatic stands for here.
    scene::Filtering automaticFiltering() const;

    /// Returns false, and does nothing, for a frame that equals the last. Leaves the picture bound, for an overlay.
    bool draw(const scene::Frame& frame);
    /// Progressive anti-aliasing: blends one more jittered sample into the picture's silhouettes, and leaves the
    /// picture bound. Returns false if it has all samples, the frame is flat or stretched, or anti-aliasing is off.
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

    /// The Earth-centred point that the last frame shows at a pixel, counted from the top left. A file within
    /// `reachPx` of it counts too, so that a pick does not slip between points.
    std::optional<glm::dvec3> pick(const glm::dvec2& shownPixel, int reachPx) const;
    /// As pick(), but a point on the terrain takes the height of the data, from which the mesh strays by a pixel or so.
    std::optional<glm::dvec3> read(const glm::dvec2& shownPixel) const;
    /// A texture for ImGui, or null while the atlas has no slots.
    void* drawAtlasPreview(int sidePx);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::render
