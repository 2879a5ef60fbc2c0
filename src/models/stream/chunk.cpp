#include "models/stream/chunk.hpp"

namespace geodrape::models {

size_t Chunk::bytes() const {
    const auto sizeOf = [](const auto& values) { return values.size() * sizeof(values[0]); };
    return sizeOf(positions) + sizeOf(attributes.points) + sizeOf(attributes.colours) + sizeOf(attributes.uvs) +
           sizeOf(attributes.indices);
}

}  // namespace geodrape::models
