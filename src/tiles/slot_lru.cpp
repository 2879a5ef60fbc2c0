#include "tiles/slot_lru.hpp"

#include <algorithm>

namespace geodrape::tiles {

void SlotLru::resize(uint32_t slots) {
    slots_.eraseIf([slots](const TileKey&, uint32_t slot) { return slot >= slots; });
    std::erase_if(free_, [slots](uint32_t slot) { return slot >= slots; });
    for (uint32_t slot = capacity_; slot < slots; ++slot) free_.push_back(slot);
    // Low slots go first, so that they survive if the atlas shrinks.
    std::ranges::sort(free_, std::greater());
    capacity_ = slots;
}

std::optional<uint32_t> SlotLru::find(const TileKey& key) const {
    const uint32_t* slot = slots_.peek(key);
    return slot ? std::optional(*slot) : std::nullopt;
}

std::optional<uint32_t> SlotLru::use(const TileKey& key) {
    const uint32_t* slot = slots_.find(key);
    return slot ? std::optional(*slot) : std::nullopt;
}

std::optional<uint32_t> SlotLru::assign(const TileKey& key) {
    if (const auto slot = use(key)) return slot;
    if (free_.empty()) {
        const std::optional<uint32_t> evicted = slots_.evictOldest();
        if (!evicted) return std::nullopt;
        ++evictions_;
        return slots_.put(key, *evicted);
    }
    const uint32_t slot = slots_.put(key, free_.back());
    free_.pop_back();
    return slot;
}

std::optional<uint32_t> SlotLru::forget(const TileKey& key) {
    const std::optional<uint32_t> slot = slots_.erase(key);
    if (slot) free_.push_back(*slot);
    return slot;
}

std::vector<uint32_t> SlotLru::forgetMap(uint32_t map) {
    std::vector<uint32_t> freed;
    slots_.eraseIf([&](const TileKey& key, uint32_t slot) {
        if (key.map == map) freed.push_back(slot);
        return key.map == map;
    });
    free_.insert(free_.end(), freed.begin(), freed.end());
    return freed;
}

}  // namespace geodrape::tiles
