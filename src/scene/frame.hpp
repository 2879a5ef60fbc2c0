#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "scene/scene.hpp"
#include "terrain/mesh/ground_store.hpp"
#include "tiles/lookup_table.hpp"

namespace geodrape {

struct FrameMap {
    LayerId id = 0;
    LookupTable table;
    GeoBox bounds;
    float opacity = 1;

    bool operator==(const FrameMap&) const = default;
};

struct FrameFile {
    ModelKind kind = ModelKind::Cloud;
    std::vector<std::shared_ptr<const Chunk>> chunks;
    glm::dmat4 toEarth{1};
    /// With a paint that the file can wear.
    FileStyle style;
    /// The heights or intensities at the ends of the paint's ramp.
    glm::vec2 rampRange{0, 1};
    /// From corner to corner.
    double sizeM = 0;

    bool wearsOnlyMap() const { return style.colouring.mapShare >= 1; }
    bool operator==(const FrameFile&) const = default;
};

struct FrameGround {
    /// Null without the globe.
    std::shared_ptr<const GroundMesh> mesh;
    /// From 0 to 1.
    float morph = 1;
    /// For an eye under the ground, the globe sinks so far that it is still seen from above.
    double sinkM = 0;
    bool hasRelief = false;
    /// Whether a hill may stand in front of a file. Else files always show.
    bool hidesFiles = false;

    bool operator==(const FrameGround&) const = default;
};

// In scene/vector_frame.hpp.
struct VectorDrape;
struct StandingBuildings;
struct ShownLabels;

/// All that the renderer draws. Two equal frames give the same picture.
struct Frame {
    View view{{}, {1, 1}};
    double nearM = 1;
    Appearance appearance;
    /// With `texelPx` in real pixels, and raised where slots are short.
    DetailSettings detail;
    float displayScale = 1;
    FrameGround ground;
    /// Those that show, the topmost first.
    std::vector<FrameMap> maps;
    /// Those with chunks to draw.
    std::vector<FrameFile> files;
    /// Changes whenever the atlas does.
    uint64_t atlasVersion = 0;
    /// Each is null where there is nothing to draw, and stays the same object while it does not change.
    std::shared_ptr<const VectorDrape> drape;
    std::shared_ptr<const StandingBuildings> buildings;
    std::shared_ptr<const ShownLabels> labels;
    std::shared_ptr<const Viewshed> viewshed;
    /// No surface that can be seen is further from the eye.
    double farthestM = INFINITY;
    /// Where the view has fewer pixels than the window, to save time: the window's size.
    std::optional<glm::ivec2> stretchedToPx;

    bool has(ModelKind kind) const { return std::ranges::count(files, kind, &FrameFile::kind) > 0; }
    /// The view from as far over the ground as this one is over the sunken ground.
    View groundView() const {
        Camera above = view.camera();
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

}  // namespace geodrape
