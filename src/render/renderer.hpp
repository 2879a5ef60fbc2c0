#pragma once

#include <memory>
#include <optional>

#include "formats/image.hpp"
#include "render/atlas_status.hpp"
#include "render/driver.hpp"
#include "scene/frame.hpp"
#include "tiles/tile_atlas.hpp"

namespace geodrape {

/// Draws frames into a picture of its own. It needs a current context for all of its life.
class Renderer {
public:
    explicit Renderer(const Driver& driver);
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    const Driver& driver() const;
    TileAtlas& atlas();
    GroundStore& groundStore();
    AtlasStatus atlasStatus() const;
    /// What Filtering::Automatic stands for here.
    Filtering automaticFiltering() const;

    /// Does nothing for a frame that equals the last. Leaves the picture bound, for an overlay.
    void draw(const Frame& frame);
    /// Draws and dispatches in the last frame that was drawn.
    int drawCalls() const;
    /// Waits until the GPU is done.
    void finish() const;
    /// Copies the picture to the window, and leaves that bound.
    void present() const;
    Image readPicture() const;

    /// The Earth-centred point that the last frame shows at a pixel, counted from the top left. A file within
    /// `reachPx` of it counts too, so that a pick does not slip between points.
    std::optional<glm::dvec3> pick(const glm::dvec2& pixel, int reachPx) const;
    /// A texture for ImGui, or null while the atlas has no slots.
    void* drawAtlasPreview(int sidePx);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace geodrape
