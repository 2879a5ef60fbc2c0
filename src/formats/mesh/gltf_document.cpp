#include "formats/mesh/gltf_document.hpp"

#include <fmt/core.h>
#include <meshoptimizer.h>

#include <algorithm>

#include "base/base64.hpp"
#include "base/percent_coding.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t glbHeaderBytes = 12;
constexpr uint64_t chunkHeaderBytes = 8;
constexpr uint64_t maxJsonBytes = uint64_t{1} << 30U;
/// meshoptimizer's codecs cannot pack tighter than this.
constexpr uint64_t maxMeshoptRatio = 64;

/// meshoptimizer asserts what it needs of the counts and strides, so they are checked here.
Bytes meshoptDecoded(const JsonValue& compression, const Bytes& packed) {
    const uint64_t count = compression["count"].integer();
    const uint64_t stride = compression["byteStride"].integer();
    const std::string_view mode = compression["mode"].textOr("");
    const std::string_view filter = compression["filter"].textOr("");
    if (stride == 0 || stride > 256 || count * stride > maxMeshoptRatio * packed.size())
        compression.refuse("is damaged");
    Bytes bytes(count * stride);
    void* into = bytes.data();
    const bool isIndexSized = stride == 2 || stride == 4;
    int fault = -1;
    if (mode == "ATTRIBUTES" && stride % 4 == 0) {
        fault = meshopt_decodeVertexBuffer(into, count, stride, packed.data(), packed.size());
    } else if (mode == "TRIANGLES" && isIndexSized && count % 3 == 0) {
        fault = meshopt_decodeIndexBuffer(into, count, stride, packed.data(), packed.size());
    } else if (mode == "INDICES" && isIndexSized) {
        fault = meshopt_decodeIndexSequence(into, count, stride, packed.data(), packed.size());
    }
    if (fault != 0) compression.refuse("is damaged");
    if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
        meshopt_decodeFilterOct(into, count, stride);
    } else if (filter == "QUATERNION" && stride == 8) {
        meshopt_decodeFilterQuat(into, count, stride);
    } else if (filter == "EXPONENTIAL" && stride % 4 == 0) {
        meshopt_decodeFilterExp(into, count, stride);
    } else if (!filter.empty() && filter != "NONE") {
        compression["filter"].refuse("is not known");
    }
    return bytes;
}

}  // namespace

GltfDocument::Layout GltfDocument::layoutOf(const ByteSource& file) {
    const Bytes start = file.read(0, std::min(file.size(), glbHeaderBytes + chunkHeaderBytes));
    Layout layout{.isBinary = asText(start).starts_with("glTF"), .json = {0, file.size()}};
    if (layout.isBinary) {
        if (start.size() < glbHeaderBytes + chunkHeaderBytes) throw InputError(file.name(), "the file is cut off");
        if (const auto version = loadLittle<uint32_t>(&start[4]); version != 2) {
            throw InputError(file.name(), fmt::format("it is GLB version {}; only version 2 can be read", version));
        }
        layout.json = {start.size(), loadLittle<uint32_t>(&start[glbHeaderBytes])};
        const uint64_t offset = std::min(file.size(), layout.json.offset + layout.json.length + chunkHeaderBytes);
        layout.buffer = {offset, file.size() - offset};
    }
    if (layout.json.length > std::min(file.size(), maxJsonBytes)) {
        throw InputError(file.name(), "its JSON is cut off, or longer than the limit of 1 GB");
    }
    return layout;
}

GltfDocument::GltfDocument(const ByteSource& file, const OpenLinkedFile& openLinked)
    : file_(file),
      openLinked_(openLinked),
      layout_(layoutOf(file)),
      json_(decodeText(file.read(layout_.json.offset, layout_.json.length)),
            {.subject = file.name(),
             .complaint = "it is not a glTF file, or its JSON is cut off or damaged",
             .skipsDeepValues = true}) {
    const std::string_view version = root()["asset"]["version"].textOr("");
    if (version.empty()) throw InputError(name(), "it is not a glTF file: it names no version");
    if (!version.starts_with('2')) {
        throw InputError(name(), fmt::format("it is glTF {}; only version 2 can be read", inQuotes(version)));
    }
    for (const JsonValue& buffer : root()["buffers"].items()) {
        if (buffer["uri"].textOr("").starts_with("data:")) embeddedBuffers_[buffer.path()] = openUri(buffer["uri"]);
    }
}

std::shared_ptr<const ByteSource> GltfDocument::openUri(const JsonValue& uri) const {
    const std::string_view text = uri.textOr("");
    if (text.starts_with("data:")) {
        const size_t comma = text.find(',');
        if (comma == std::string_view::npos || !text.substr(0, comma).ends_with(";base64")) uri.refuse("is not base64");
        return openBuffer(name(), base64Decoded(text.substr(comma + 1)));
    }
    // Some exporters do not percent-encode file names.
    const std::shared_ptr<const ByteSource> file = openLinked_(name(), percentDecoded(text));
    return file ? file : openLinked_(name(), text);
}

Bytes GltfDocument::readRange(const JsonValue& range) const {
    const JsonValue buffer = gltfItem(range["buffer"], "buffers");
    const JsonValue uri = buffer["uri"];
    std::shared_ptr<const ByteSource> separate;
    if (uri) {
        const auto embedded = embeddedBuffers_.find(buffer.path());
        separate = embedded == embeddedBuffers_.end() ? openUri(uri) : embedded->second;
        if (!separate)
            throw InputError(name(), fmt::format("its buffer {} is not beside it", inQuotes(uri.textOr(""))));
    } else if (!isBinary()) {
        uri.refuse("is missing");
    }
    const Range held = separate ? Range{0, separate->size()} : layout_.buffer;
    const Range wanted{range["byteOffset"].integerOr(0), range["byteLength"].integer()};
    if (wanted.offset + wanted.length > held.length) {
        throw GltfCutOff(name(), fmt::format("{} is cut off before the end of {}", buffer.path(), range.path()));
    }
    return (separate ? *separate : file_).read(held.offset + wanted.offset, wanted.length);
}

ByteSpan GltfDocument::view(const JsonValue& view) {
    if (const auto known = views_.find(view.path()); known != views_.end()) return known->second;
    const JsonValue compression = gltfExtension(view, "EXT_meshopt_compression");
    Bytes bytes = compression ? meshoptDecoded(compression, readRange(compression)) : readRange(view);
    return views_[view.path()] = std::move(bytes);
}

std::shared_ptr<const ByteSource> GltfDocument::openImage(const JsonValue& image) const {
    if (image["uri"]) return openUri(image["uri"]);
    return openBuffer(image.path(), readRange(gltfItem(image["bufferView"], "bufferViews")));
}

}  // namespace geodrape::formats
