#pragma once

#include <map>

#include "base/error.hpp"
#include "formats/mesh/gltf_json.hpp"
#include "formats/mesh/linked_files.hpp"

namespace geodrape::formats {

/// Thrown when a buffer is truncated. The data before the cut can still be read.
class GltfCutOff : public InputError {
public:
    using InputError::InputError;
};

/// A glTF or GLB file's JSON, and the bytes that it points to. Its functions throw InputError.
class GltfDocument {
public:
    /// Both arguments must outlive the document.
    GltfDocument(const ByteSource& file, const OpenLinkedFile& openLinked);

    JsonValue root() const { return json_.root(); }
    const std::string& name() const { return file_.name(); }
    bool isBinary() const { return layout_.isBinary; }

    /// The bytes of a buffer view, decompressed. They are kept as long as the document.
    ByteSpan view(const JsonValue& view);
    /// Null for a missing file. Any thread may call it.
    std::shared_ptr<const ByteSource> openImage(const JsonValue& image) const;

private:
    struct Range {
        uint64_t offset = 0;
        uint64_t length = 0;
    };
    struct Layout {
        bool isBinary = false;
        Range json;
        Range buffer;
    };

    static Layout layoutOf(const ByteSource& file);
    std::shared_ptr<const ByteSource> openUri(const JsonValue& uri) const;
    /// `range` is any JSON object with "buffer", "byteOffset" and "byteLength".
    Bytes readRange(const JsonValue& range) const;

    const ByteSource& file_;
    const OpenLinkedFile& openLinked_;
    Layout layout_;
    JsonDocument json_;
    /// Buffers from data URIs, decoded once and keyed by their JSON path.
    std::map<std::string, std::shared_ptr<const ByteSource>> embeddedBuffers_;
    std::map<std::string, Bytes> views_;
};

}  // namespace geodrape::formats
