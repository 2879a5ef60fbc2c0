#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

namespace geodrape::inline base {

static_assert(std::endian::native == std::endian::little, "file formats are read in place as little-endian");

using Bytes = std::vector<uint8_t>;
using ByteSpan = std::span<const uint8_t>;

inline std::string_view asText(ByteSpan bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline ByteSpan asBytes(std::string_view text) {
    return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

/// Reads a little-endian value at any alignment. The caller must have checked the bounds.
template <class Value>
Value loadLittle(const uint8_t* at) {
    Value value;
    std::memcpy(&value, at, sizeof value);
    return value;
}

template <class Value>
void storeLittle(uint8_t* at, Value value) {
    std::memcpy(at, &value, sizeof value);
}

}  // namespace geodrape::inline base
