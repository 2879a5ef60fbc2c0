#include "render/range_allocator.hpp"

#include <algorithm>

namespace geodrape::render {

std::optional<size_t> RangeAllocator::allocate(size_t count) {
    const auto run = std::ranges::find_if(free_, [&](const auto& pair) { return pair.second >= count; });
    if (run == free_.end()) return std::nullopt;
    const auto [first, length] = *run;
    free_.erase(run);
    if (length > count) free_[first + count] = length - count;
    return first;
}

void RangeAllocator::release(size_t first, size_t count) {
    if (const auto after = free_.extract(first + count)) count += after.mapped();
    const auto next = free_.lower_bound(first);
    if (next != free_.begin() && std::prev(next)->first + std::prev(next)->second == first) {
        std::prev(next)->second += count;
    } else {
        free_[first] = count;
    }
}

void RangeAllocator::growTo(size_t capacity) {
    release(capacity_, capacity - capacity_);
    capacity_ = capacity;
}

}  // namespace geodrape::render
