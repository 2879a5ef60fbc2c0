#pragma once

#include <filesystem>
#include <string>

namespace geodrape::scene {

/// The texture filtering of maps. `Automatic` is anisotropic on a graphics card and bilinear on a software renderer.
enum class Filtering { Automatic, Bilinear, Trilinear, Anisotropic };

/// The inclusive limits of a setting.
template <class Value>
struct Range {
    Value least;
    Value most;
};

/// The settings for level of detail (LOD) and picture quality.
struct DetailSettings {
    static constexpr Range<float> texelPxRange{0.5F, 4};
    static constexpr Range<int> maxZoomRange{0, 24};
    static constexpr Range<float> pointBudgetRange{0.1F, 50};
    static constexpr Range<float> pointSizeRange{0.1F, 3};
    static constexpr Range<float> pointGapRange{1, 8};
    static constexpr Range<float> edgeShadingRange{0, 3};
    static constexpr Range<float> terrainErrorRange{0.25F, 8};
    static constexpr Range<float> terrainCellRange{1.5F, 16};
    static constexpr Range<int> targetFpsRange{0, 240};

    /// The largest size of a map texel on screen. Like the other sizes here, it is multiplied by the display's scale.
    float texelPx = 1.4F;
    int maxZoom = 24;
    Filtering filtering = Filtering::Automatic;
    /// The most points and triangles to draw in one frame.
    float pointBudgetMillions = 4;
    /// A factor on the size of points. At 1 they just close the gaps between them.
    float pointSize = 1;
    /// The screen-space error for clouds: finer points are loaded while their spacing is wider than this.
    float pointGapPx = 2.5F;
    /// The strength of eye-dome lighting.
    float edgeShading = 1;
    /// The screen-space error that the terrain's mesh may have.
    float terrainErrorPx = 1.5F;
    /// Finer heights are loaded while their cells are wider than this.
    float terrainCellPx = 4;
    /// While the camera moves, the resolution drops to keep this frame rate. 0 turns that off.
    int targetFps = 30;
    /// Whether edges are smoothed once the camera rests.
    bool antiAliasing = true;
    /// Debugging aids: tint each map tile by its zoom, and outline the tiles.
    bool tintByZoom = false;
    bool tileBorders = false;

    bool operator==(const DetailSettings&) const = default;
};

/// Limits on memory, the tile atlas, the disk cache and the network.
struct CacheSettings {
    static constexpr Range<int> memoryMbRange{4, 65536};
    static constexpr Range<int> atlasSlotsRange{8, 2048};
    static constexpr Range<int> diskMbRange{16, 65536};
    static constexpr Range<int> connectionsRange{1, 16};

    int memoryMb = 1024;
    /// The most tiles that the atlas may hold. It grows only as views need it.
    int atlasSlots = 1024;
    bool sparseAtlas = true;
    int diskMb = 1024;
    /// The most connections to one server.
    int connections = 6;

    bool operator==(const CacheSettings&) const = default;
};

struct WindowSettings {
    bool showPanels = true;
    /// Lengths are shown in feet and miles.
    bool feet = false;
    /// Where File > Open last found a file.
    std::filesystem::path lastFolder;

    bool operator==(const WindowSettings&) const = default;
};

/// What is remembered from one run to the next.
struct Settings {
    DetailSettings detail;
    CacheSettings cache;
    WindowSettings window;

    bool operator==(const Settings&) const = default;
};

/// Returns the defaults if there is no file, and clamps values to their ranges. Throws InputError for a file that is
/// damaged or from a newer version.
Settings loadSettings(const std::filesystem::path& path);

/// Writes what differs between `before` and `after` into the file, so that neither an option given for one run nor a
/// second window overwrites the rest. A damaged file is kept as PATH.damaged. Throws InputError.
void saveSettings(const std::filesystem::path& path, const Settings& before, const Settings& after);

}  // namespace geodrape::scene
