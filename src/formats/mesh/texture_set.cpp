#include "formats/mesh/texture_set.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/jobs.hpp"
#include "base/text.hpp"
#include "formats/image_halving.hpp"

namespace geodrape {
namespace {

constexpr int maxFileSidePx = 16384;
constexpr uint64_t maxFileBytes = uint64_t{1} << 30U;
/// Pictures are decoded at full size, so the large ones take turns.
constexpr uint64_t maxBytesInFlight = uint64_t{512} << 20U;

struct Picture {
    std::string label;
    const TextureSet::Open* open = nullptr;
    /// Zero for one that cannot be used.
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

ImageSize within(ImageSize size, int sidePx) {
    while (std::max(size.width, size.height) > sidePx) size = halfOf(size);
    return size;
}

/// Hands the picture's file to `use`, and notes what goes wrong.
void withFile(Picture& picture, const std::function<void(ByteSpan)>& use) {
    try {
        const std::shared_ptr<const ByteSource> file = (*picture.open)();
        picture.missing = !file;
        if (!file) return;
        if (file->size() > maxFileBytes) throw InputError(picture.label, "the file is larger than 1 GB");
        use(file->readAll());
    } catch (const InputError& error) {
        picture.fault = error.what();
    }
}

int longestSideThatFits(const std::vector<Picture>& pictures, const TextureLimits& limits) {
    for (int sidePx = limits.maxSidePx; sidePx > 1; sidePx /= 2) {
        uint64_t total = 0;
        for (const Picture& picture : pictures) total += bytesOf(within(picture.size, sidePx));
        if (total <= limits.maxBytes) return sidePx;
    }
    return 1;
}

TextureSet::Images decodeAll(std::vector<Picture>& pictures, int sidePx, Progress& progress) {
    TextureSet::Images images(pictures.size());
    for (size_t first = 0, end = 0; first < pictures.size(); first = end) {
        uint64_t inFlight = bytesOf(pictures[end++].size);
        while (end < pictures.size() && inFlight + bytesOf(pictures[end].size) <= maxBytesInFlight) {
            inFlight += bytesOf(pictures[end++].size);
        }
        parallelFor(end - first, [&](size_t index, unsigned) {
            progress.report("Decoding textures", progress.share());
            Picture& picture = pictures[first + index];
            if (picture.size.width == 0) return;
            withFile(picture, [&](ByteSpan file) {
                Image image = decodeImage(file, picture.label, maxFileSidePx);
                while (std::max(image.width, image.height) > sidePx) image = halved(image);
                images[first + index] = std::make_shared<const Image>(std::move(image));
            });
        });
    }
    return images;
}

}  // namespace

size_t TextureSet::add(const std::string& name, Open open) {
    const auto [entry, isNew] = places_.try_emplace(name, openers_.size());
    if (isNew) openers_.push_back(std::move(open));
    return entry->second;
}

size_t TextureSet::addFile(const OpenSideFile& openSide, const std::string& namedIn, const std::string& name) {
    // Two material files in different folders may mean different pictures by one name.
    const std::shared_ptr<const ByteSource> file = openSide(namedIn, name);
    return add(file ? file->name() : name, [=] { return openSide(namedIn, name); });
}

TextureSet::Images TextureSet::decode(std::vector<std::string>& warnings, Progress& progress,
                                      const TextureLimits& limits) const {
    std::vector<Picture> pictures(openers_.size());
    for (const auto& [name, place] : places_) pictures[place] = {name, &openers_[place]};
    parallelFor(pictures.size(), [&](size_t index, unsigned) {
        progress.throwIfCancelled();
        Picture& picture = pictures[index];
        withFile(picture, [&](ByteSpan file) { picture.size = measureImage(file, picture.label, maxFileSidePx); });
    });
    const int sidePx = longestSideThatFits(pictures, limits);
    Images images = decodeAll(pictures, sidePx, progress);

    std::vector<std::string> missing;
    std::vector<std::string> faults;
    bool scaled = false;
    for (const Picture& picture : pictures) {
        if (picture.missing) missing.push_back(picture.label);
        if (!picture.fault.empty()) faults.push_back(printable(picture.fault));
        scaled = scaled || std::max(picture.size.width, picture.size.height) > sidePx;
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

}  // namespace geodrape
