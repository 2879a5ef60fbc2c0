#include "models/stream/chunk.hpp"

namespace geodrape {

size_t Chunk::bytes() const {
    const auto sizeOf = [](const auto& values) { return values.size() * sizeof(values[0]); };
    return sizeOf(positions) + sizeOf(dress.looks) + sizeOf(dress.colours) + sizeOf(dress.uvs) + sizeOf(dress.indices);
}

}  // namespace geodrape
