#include "formats/mesh/gltf_accessor.hpp"

#include <algorithm>
#include <array>

namespace geodrape::formats {
namespace {

enum ComponentType : uint64_t { Byte = 5120, UnsignedByte, Short, UnsignedShort, UnsignedInt = 5125, Float };

/// Limits an accessor without a buffer view, whose count cannot be checked against any data.
constexpr uint64_t maxZeroElements = 1 << 20U;

double componentAt(const uint8_t* at, uint64_t type) {
    switch (type) {
        case Byte: return loadLittle<int8_t>(at);
        case UnsignedByte: return *at;
        case Short: return loadLittle<int16_t>(at);
        case UnsignedShort: return loadLittle<uint16_t>(at);
        case UnsignedInt: return loadLittle<uint32_t>(at);
        default: return loadLittle<float>(at);
    }
}

unsigned componentsOf(const JsonValue& type) {
    constexpr std::array<std::string_view, 4> names{"SCALAR", "VEC2", "VEC3", "VEC4"};
    const auto found = std::ranges::find(names, type.textOr(""));
    if (found == names.end()) type.refuse("is not a scalar or a vector");
    return static_cast<unsigned>(found - names.begin()) + 1;
}

}  // namespace

GltfAccessor::Format GltfAccessor::formatOf(const JsonValue& holder, unsigned components) {
    const uint64_t type = holder["componentType"].integer();
    const auto integerFormat = [&](unsigned bytes, double most) {
        return Format{type, bytes, components, holder["normalized"].isTrue() ? std::optional(most) : std::nullopt};
    };
    switch (type) {
        case Byte: return integerFormat(1, INT8_MAX);
        case UnsignedByte: return integerFormat(1, UINT8_MAX);
        case Short: return integerFormat(2, INT16_MAX);
        case UnsignedShort: return integerFormat(2, UINT16_MAX);
        case UnsignedInt: return integerFormat(4, UINT32_MAX);
        case Float: return {type, 4, components};
        default: holder["componentType"].refuse("is not known");
    }
}

GltfAccessor::Array GltfAccessor::arrayOf(GltfDocument& document, const JsonValue& holder, const Format& format,
                                          uint64_t count) {
    const JsonValue view = gltfItem(holder["bufferView"], "bufferViews");
    const uint64_t elementBytes = uint64_t{format.componentBytes} * format.components;
    const uint64_t stride = std::max(view["byteStride"].integerOr(0), elementBytes);
    const uint64_t offset = holder["byteOffset"].integerOr(0);
    const ByteSpan bytes = document.view(view);
    const bool fits =
        offset + elementBytes <= bytes.size() && count - 1 <= (bytes.size() - offset - elementBytes) / stride;
    if (count > 0 && !fits) holder.refuse("reaches past the end of its buffer view");
    return {count > 0 ? bytes.subspan(offset) : ByteSpan(), stride, format};
}

GltfAccessor::GltfAccessor(GltfDocument& document, const JsonValue& index) {
    const JsonValue accessor = gltfItem(index, "accessors");
    const Format format = formatOf(accessor, componentsOf(accessor["type"]));
    count_ = accessor["count"].integer();
    if (accessor["bufferView"]) {
        dense_ = arrayOf(document, accessor, format, count_);
    } else if (count_ > maxZeroElements) {
        accessor.refuse("has over a million elements and no buffer view");
    }
    const JsonValue sparse = accessor["sparse"];
    if (!sparse) return;
    const uint64_t sparseCount = sparse["count"].integer();
    const Array elements = arrayOf(document, sparse["indices"], formatOf(sparse["indices"], 1), sparseCount);
    sparseValues_ = arrayOf(document, sparse["values"], format, sparseCount);
    for (uint64_t sparseIndex = 0; sparseIndex < sparseCount; ++sparseIndex) {
        const double element = elements[sparseIndex].x;
        if (!(element >= 0 && element < static_cast<double>(count_))) sparse.refuse("has an index past the end");
        sparseIndices_[static_cast<uint64_t>(element)] = sparseIndex;
    }
}

glm::dvec4 GltfAccessor::Array::operator[](uint64_t element) const {
    glm::dvec4 values(0);
    for (unsigned i = 0; i < format.components; ++i) {
        const double value = componentAt(&bytes[element * stride + i * format.componentBytes], format.componentType);
        values[static_cast<int>(i)] = format.divisor ? std::max(value / *format.divisor, -1.0) : value;
    }
    return values;
}

glm::dvec4 GltfAccessor::operator[](uint64_t element) const {
    if (const auto sparse = sparseIndices_.find(element); sparse != sparseIndices_.end()) {
        return sparseValues_[sparse->second];
    }
    return dense_ ? (*dense_)[element] : glm::dvec4(0);
}

}  // namespace geodrape::formats
