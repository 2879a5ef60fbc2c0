#pragma once

#include <map>
#include <span>

#include "base/progress.hpp"
#include "formats/image.hpp"
#include "formats/mesh/linked_files.hpp"
#include "formats/mesh_data.hpp"

namespace geodrape::formats {

/// Limits on the size of a mesh's decoded textures.
struct TextureLimits {
    /// Larger textures are scaled down.
    int maxSidePx = 8192;
    /// The total for all of a mesh's textures. The largest are scaled down until they fit.
    uint64_t maxBytes = uint64_t{512} << 20U;
};

/// Collects the textures that a mesh uses, then decodes them together.
class TextureSet {
public:
    using Open = std::function<std::shared_ptr<const ByteSource>()>;
    using Images = std::vector<std::shared_ptr<const Image>>;

    /// Returns the texture's index in the result of decode(); the same name gets the same index. `open` returns null
    /// for a missing file. It runs on worker threads, and may run twice.
    size_t add(const std::string& name, Open open);
    size_t addFile(const OpenLinkedFile& openLinked, const std::string& namedIn, const std::string& name);

    /// Decodes on all cores. A texture that is missing or damaged is null, and adds a warning. Throws Cancelled.
    Images decode(std::vector<std::string>& warnings, Progress& progress, const TextureLimits& limits = {}) const;

private:
    std::map<std::string, size_t> indices_;
    std::vector<Open> openers_;
};

/// Halves the parts' textures until none has a side over `sidePx`, and returns the bytes that they then take.
uint64_t shrinkTextures(std::span<MeshPart> parts, int sidePx);
/// The warning that textures were scaled down to this size.
std::string scaledTexturesWarning(int sidePx);

}  // namespace geodrape::formats
