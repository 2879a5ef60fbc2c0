#pragma once

#include <glm/vec4.hpp>
#include <optional>

#include "formats/mesh/gltf_document.hpp"

namespace geodrape::formats {

/// A glTF accessor: an array of scalars or vectors, read in place from its document. The constructor throws InputError.
class GltfAccessor {
public:
    /// `index` is the JSON value that holds the accessor's index.
    GltfAccessor(GltfDocument& document, const JsonValue& index);

    uint64_t count() const { return count_; }
    /// The element, normalised if the file says so. Missing components are 0.
    glm::dvec4 operator[](uint64_t element) const;

private:
    struct Format {
        uint64_t componentType = 0;
        unsigned componentBytes = 0;
        unsigned components = 0;
        /// The divisor that brings a normalised integer to the range -1 to 1.
        std::optional<double> divisor;
    };

    struct Array {
        ByteSpan bytes;
        uint64_t stride = 0;
        Format format;

        glm::dvec4 operator[](uint64_t element) const;
    };

    static Format formatOf(const JsonValue& holder, unsigned components);
    /// `holder` is any JSON object with "bufferView" and "byteOffset".
    static Array arrayOf(GltfDocument& document, const JsonValue& holder, const Format& format, uint64_t count);

    uint64_t count_;
    /// Empty for an accessor without a buffer view, whose elements are zero unless they are sparse.
    std::optional<Array> dense_;
    Array sparseValues_;
    /// Maps an element's index to its index in `sparseValues_`.
    std::map<uint64_t, uint64_t> sparseIndices_;
};

}  // namespace geodrape::formats
