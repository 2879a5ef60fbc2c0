#pragma once

#include <glm/vec4.hpp>

#include "formats/mesh/gltf_document.hpp"

namespace geodrape {

/// An array of up to four numbers an element, read in place from its document. It throws InputError when it is made.
class GltfAccessor {
public:
    /// `index` names the accessor.
    GltfAccessor(GltfDocument& document, const GltfValue& index);

    uint64_t count() const { return count_; }
    /// Normalised if the file says so. The components that it lacks are 0.
    glm::dvec4 operator[](uint64_t element) const;

private:
    struct Format {
        uint64_t componentType = 0;
        unsigned componentBytes = 0;
        unsigned components = 0;
        /// What takes a normalised whole number to the range -1 to 1.
        std::optional<double> unit;
    };

    struct Array {
        ByteSpan bytes;
        uint64_t stride = 0;
        Format format;

        glm::dvec4 operator[](uint64_t element) const;
    };

    static Format formatOf(const GltfValue& holder, unsigned components);
    /// For anything with "bufferView" and "byteOffset".
    static Array arrayOf(GltfDocument& document, const GltfValue& holder, const Format& format, uint64_t count);

    uint64_t count_;
    /// Without it, all are zero.
    std::optional<Array> dense_;
    Array sparseValues_;
    /// From an element to its place in `sparseValues_`.
    std::map<uint64_t, uint64_t> sparsePlaces_;
};

}  // namespace geodrape
