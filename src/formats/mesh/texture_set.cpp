#include "formats/mesh/texture_set.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/jobs.hpp"
#include "base/text.hpp"
#include "formats/image_halving.hpp"

namespace geodrape::formats {
namespace {

constexpr int maxFileSidePx = 16384;
constexpr uint64_t maxFileBytes = uint64_t{1} << 30U;
/// Textures are decoded at full size before they are scaled down, so this limits how many are decoded at once.
constexpr uint64_t maxBytesInFlight = uint64_t{512} << 20U;

struct PendingTexture {
    std::string label;
    const TextureSet::Open* open = nullptr;
    /// Zero if the file is missing or unreadable.
    ImageSize size;
    bool missing = false;
    std::string fault;
};

uint64_t bytesOf(ImageSize size) {
    return uint64_t{4} * size.width * size.height;
}

ImageSize halfOf(ImageSize size) {
    return {(size.width + 1) / 2, (size.height + 1) / 2};
}

ImageSize halvedToFit(ImageSize size, int sidePx) {
    while (std::max(size.width, size.height) > sidePx) size = halfOf(size);
    return size;
}

/// Passes the file's bytes to `use`, and records any error in `texture`.
void withFile(PendingTexture& texture, const std::function<void(ByteSpan)>& use) {
    try {
        const std::shared_ptr<const ByteSource> file = (*texture.open)();
        texture.missing = !file;
        if (!file) return;
        if (file->size() > maxFileBytes) throw InputError(texture.label, "the file is larger than 1 GB");
        use(file->readAll());
    } catch (const InputError& error) {
        texture.fault = error.what();
    }
}

int longestSideThatFits(const std::vector<PendingTexture>& textures, const TextureLimits& limits) {
    for (int sidePx = limits.maxSidePx; sidePx > 1; sidePx /= 2) {
        uint64_t total = 0;
        for (const PendingTexture& texture : textures) total += bytesOf(halvedToFit(texture.size, sidePx));
        if (total <= limits.maxBytes) return sidePx;
    }
    return 1;
}

TextureSet::Images decodeAll(std::vector<PendingTexture>& textures, int sidePx, Progress& progress) {
    TextureSet::Images images(textures.size());
    for (size_t first = 0, end = 0; first < textures.size(); first = end) {
        uint64_t inFlight = bytesOf(textures[end++].size);
        while (end < textures.size() && inFlight + bytesOf(textures[end].size) <= maxBytesInFlight) {
            inFlight += bytesOf(textures[end++].size);
        }
        parallelFor(end - first, [&](size_t index, unsigned) {
            progress.report("Decoding textures", progress.fraction());
            PendingTexture& texture = textures[first + index];
            if (texture.size.width == 0) return;
            withFile(texture, [&](ByteSpan file) {
                Image image = decodeImage(file, texture.label, maxFileSidePx);
                while (std::max(image.width, image.height) > sidePx) image = halved(image);
                images[first + index] = std::make_shared<const Image>(std::move(image));
            });
        });
    }
    return images;
}

}  // namespace

size_t TextureSet::add(const std::string& name, Open open) {
    const auto [entry, isNew] = indices_.try_emplace(name, openers_.size());
    if (isNew) openers_.push_back(std::move(open));
    return entry->second;
}

size_t TextureSet::addFile(const OpenLinkedFile& openLinked, const std::string& namedIn, const std::string& name) {
    // Two material files in different folders may mean different pictures by one name.
    const std::shared_ptr<const ByteSource> file = openLinked(namedIn, name);
    return add(file ? file->name() : name, [=] { return openLinked(namedIn, name); });
}

TextureSet::Images TextureSet::decode(std::vector<std::string>& warnings, Progress& progress,
                                      const TextureLimits& limits) const {
    std::vector<PendingTexture> textures(openers_.size());
    for (const auto& [name, textureIndex] : indices_) textures[textureIndex] = {name, &openers_[textureIndex]};
    parallelFor(textures.size(), [&](size_t index, unsigned) {
        progress.throwIfCancelled();
        PendingTexture& texture = textures[index];
        withFile(texture, [&](ByteSpan file) { texture.size = measureImage(file, texture.label, maxFileSidePx); });
    });
    const int sidePx = longestSideThatFits(textures, limits);
    Images images = decodeAll(textures, sidePx, progress);

    std::vector<std::string> missing;
    std::vector<std::string> faults;
    bool scaled = false;
    for (const PendingTexture& texture : textures) {
        if (texture.missing) missing.push_back(texture.label);
        if (!texture.fault.empty()) faults.push_back(printable(texture.fault));
        scaled = scaled || std::max(texture.size.width, texture.size.height) > sidePx;
    }
    warnOfMissing("texture", missing, warnings);
    if (!faults.empty()) {
        warnings.push_back(
            fmt::format("Textures that cannot be read are left out: {} ({}).", faults.size(), faults[0]));
    }
    if (scaled) warnings.push_back(scaledTexturesWarning(sidePx));
    return images;
}

uint64_t shrinkTextures(std::span<MeshPart> parts, int sidePx) {
    // Parts that share a texture go on sharing it.
    std::map<const Image*, std::shared_ptr<const Image>> shrunk;
    uint64_t bytes = 0;
    for (MeshPart& part : parts) {
        if (!part.material.texture) continue;
        const auto [entry, isNew] = shrunk.try_emplace(part.material.texture.get(), part.material.texture);
        std::shared_ptr<const Image>& image = entry->second;
        while (std::max(image->width, image->height) > sidePx) image = std::make_shared<const Image>(halved(*image));
        if (isNew) bytes += image->rgba.size();
        part.material.texture = image;
    }
    return bytes;
}

std::string scaledTexturesWarning(int sidePx) {
    return fmt::format("Textures are scaled down to at most {} pixels a side to save memory.", sidePx);
}

}  // namespace geodrape::formats
