#include "tiles/slot_lru.hpp"

#include <algorithm>

namespace geodrape::tiles {

void SlotLru::resize(uint32_t slots) {
    std::erase_if(byKey_, [slots](const auto& pair) { return pair.second->slot >= slots; });
    std::erase_if(order_, [slots](const Entry& entry) { return entry.slot >= slots; });
    std::erase_if(free_, [slots](uint32_t slot) { return slot >= slots; });
    for (uint32_t slot = capacity_; slot < slots; ++slot) free_.push_back(slot);
    // Low slots go first, so that they survive if the atlas shrinks.
    std::ranges::sort(free_, std::greater());
    capacity_ = slots;
}

std::optional<uint32_t> SlotLru::find(const TileKey& key) const {
    const auto found = byKey_.find(key);
    return found == byKey_.end() ? std::nullopt : std::optional(found->second->slot);
}

std::optional<uint32_t> SlotLru::use(const TileKey& key) {
    const auto found = byKey_.find(key);
    if (found == byKey_.end()) return std::nullopt;
    order_.splice(order_.begin(), order_, found->second);
    found->second->lastFrame = frame_;
    return found->second->slot;
}

std::optional<uint32_t> SlotLru::assign(const TileKey& key) {
    if (const auto slot = use(key)) return slot;
    if (free_.empty()) {
        if (order_.empty() || order_.back().lastFrame == frame_) return std::nullopt;
        forget(order_.back().key);
        ++evictions_;
    }
    order_.push_front({key, free_.back(), frame_});
    free_.pop_back();
    byKey_.emplace(key, order_.begin());
    return order_.front().slot;
}

std::optional<uint32_t> SlotLru::forget(const TileKey& key) {
    const auto found = byKey_.find(key);
    if (found == byKey_.end()) return std::nullopt;
    free_.push_back(found->second->slot);
    order_.erase(found->second);
    byKey_.erase(found);
    return free_.back();
}

std::vector<uint32_t> SlotLru::forgetMap(uint32_t map) {
    std::vector<uint32_t> freed;
    for (auto next = order_.begin(); next != order_.end();) {
        const TileKey key = (next++)->key;
        if (key.map == map) freed.push_back(*forget(key));
    }
    return freed;
}

}  // namespace geodrape::tiles
