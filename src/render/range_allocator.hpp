#pragma once

#include <cstddef>
#include <map>
#include <optional>

namespace geodrape::render {

/// A first-fit allocator of ranges in a buffer. It counts in any unit, and owns no memory.
class RangeAllocator {
public:
    /// Returns the range's first unit, or nothing if no free range is long enough.
    std::optional<size_t> allocate(size_t count);
    void release(size_t first, size_t count);
    void growTo(size_t capacity);
    size_t capacity() const { return capacity_; }

private:
    /// The length of each free range, by its first unit. Adjacent ranges are merged.
    std::map<size_t, size_t> free_;
    size_t capacity_ = 0;
};

}  // namespace geodrape::render
