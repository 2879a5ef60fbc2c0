#pragma once

#include <cstddef>
#include <map>
#include <optional>

namespace geodrape {

/// Hands out runs of a buffer's units, the first that fits.
class RangeAllocator {
public:
    std::optional<size_t> take(size_t count);
    void giveBack(size_t first, size_t count);
    void growTo(size_t capacity);
    size_t capacity() const { return capacity_; }

private:
    /// Lengths by their first unit. No two touch.
    std::map<size_t, size_t> free_;
    size_t capacity_ = 0;
};

}  // namespace geodrape
