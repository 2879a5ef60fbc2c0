#pragma once

#include <chrono>
#include <glm/vec3.hpp>
#include <memory>
#include <string>
#include <vector>

namespace geodrape::test {

struct SparseTraits {
    std::vector<glm::ivec3> pageSizes;
    /// SPARSE_TEXTURE_FULL_ARRAY_CUBE_MIPMAPS_ARB.
    bool fullArrayMipmaps = false;
    /// Beyond this limit, commitment fails with OUT_OF_MEMORY.
    size_t mostPages = SIZE_MAX;
    std::chrono::milliseconds commitDelay{0};
};

/// While it lives, the real driver seems to have ARB_sparse_texture. It holds each call to the extension's rules, and
/// fills with magenta whatever the extension leaves undefined, so that a read of it shows in the picture.
class FakeSparseDriver {
public:
    explicit FakeSparseDriver(SparseTraits traits);
    ~FakeSparseDriver();
    FakeSparseDriver(const FakeSparseDriver&) = delete;
    FakeSparseDriver& operator=(const FakeSparseDriver&) = delete;

    /// Calls that the specification forbids, and writes or copies that would be lost.
    const std::vector<std::string>& violations() const;
    /// Counted over all living textures, without their mip tails.
    size_t committedPages() const;

    struct State;

private:
    std::unique_ptr<State> state_;
};

}  // namespace geodrape::test
