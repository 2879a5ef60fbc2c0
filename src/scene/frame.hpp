#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "scene/scene.hpp"
#include "terrain/mesh/ground_store.hpp"
#include "tiles/lookup_table.hpp"

namespace geodrape::scene {

/// A raster map layer as one frame draws it. The table says which atlas slot holds each tile.
struct FrameMap {
    LayerId id = 0;
    tiles::LookupTable table;
    geo::GeoBox bounds;
    float opacity = 1;

    bool operator==(const FrameMap&) const = default;
};

/// A mesh or cloud as one frame draws it: the chunks of the selected LOD nodes, and their style.
struct FrameFile {
    models::ModelKind kind = models::ModelKind::Cloud;
    std::vector<std::shared_ptr<const models::Chunk>> chunks;
    /// The transform from the chunks' model space to ECEF.
    glm::dmat4 toEarth{1};
    /// Its colour mode is one that the file supports.
    FileStyle style;
    /// The heights or intensities at the ends of the colour ramp.
    glm::vec2 rampRange{0, 1};
    /// The diagonal of the file's bounds without outliers.
    double sizeM = 0;

    bool showsOnlyMap() const { return style.colouring.mapShare >= 1; }
    bool operator==(const FrameFile&) const = default;
};

/// The globe and its terrain as one frame draws them.
struct FrameGround {
    /// Null without the globe.
    std::shared_ptr<const terrain::GroundMesh> mesh;
    /// How far the geomorph from the previous mesh has got, from 0 to 1.
    float morph = 1;
    /// While the eye is under the ground, the globe is lowered by this much, so that it is still seen from above.
    double sinkM = 0;
    /// Whether the globe has terrain heights, and is not the bare ellipsoid.
    bool hasRelief = false;
    /// Whether the terrain may occlude meshes and clouds. Otherwise they are always drawn in front of it.
    bool hidesFiles = false;

    bool operator==(const FrameGround&) const = default;
};

// Defined in scene/vector_frame.hpp.
struct VectorDrape;
struct StandingBuildings;
struct ShownLabels;

/// All that the renderer draws. Two equal frames give the same picture.
struct Frame {
    geo::View view{{}, {1, 1}};
    /// The distance to the near clipping plane.
    double nearM = 1;
    Appearance appearance;
    /// A copy of the settings, in which `texelPx` is in framebuffer pixels, and is raised when the atlas is short of
    /// slots.
    DetailSettings detail;
    float displayScale = 1;
    FrameGround ground;
    /// The visible maps, the topmost first.
    std::vector<FrameMap> maps;
    /// The meshes and clouds that have geometry to draw.
    std::vector<FrameFile> files;
    /// A counter that changes whenever the tile atlas does.
    uint64_t atlasVersion = 0;
    /// Each is null where there is nothing to draw, and stays the same object while it does not change.
    std::shared_ptr<const VectorDrape> drape;
    std::shared_ptr<const StandingBuildings> buildings;
    std::shared_ptr<const ShownLabels> labels;
    std::shared_ptr<const analysis::Viewshed> viewshed;
    /// No surface that can be seen is further from the eye.
    double farthestM = INFINITY;
    /// The window's size, if the frame is drawn at a lower resolution and scaled up to it.
    std::optional<glm::ivec2> stretchedToPx;

    bool has(models::ModelKind kind) const { return std::ranges::count(files, kind, &FrameFile::kind) > 0; }
    /// The view for drawing the globe: the eye is raised by `ground.sinkM`, which has the effect of lowering the
    /// ground.
    geo::View groundView() const {
        geo::Camera above = view.camera();
        above.eye.heightM += ground.sinkM;
        return {above, view.sizePx()};
    }
    /// Whether the two differ in nothing but the maps and the vectors.
    bool hasSameSurfaces(const Frame& other) const {
        return view == other.view && nearM == other.nearM && appearance == other.appearance && files == other.files &&
               ground == other.ground && detail.pointSize == other.detail.pointSize &&
               displayScale == other.displayScale;
    }
    bool operator==(const Frame&) const = default;
};

}  // namespace geodrape::scene
