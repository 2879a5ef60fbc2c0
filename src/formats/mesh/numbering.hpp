#pragma once

#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "base/bytes.hpp"

namespace geodrape::formats {

/// A hash set that numbers distinct keys 0, 1, 2... in the order of first use, for merging duplicate vertices. Keys are
/// compared as bytes, so they must have no padding. It takes a fraction of the memory of std::unordered_map.
template <class Key>
class Numbering {
public:
    uint32_t numberOf(const Key& key) {
        if (keys_.size() * 2 >= slots_.size()) grow();
        uint32_t& slot = slotOf(key);
        if (slot == unused) {
            slot = static_cast<uint32_t>(keys_.size());
            keys_.push_back(key);
        }
        return slot;
    }

    /// The distinct keys, indexed by their numbers.
    const std::vector<Key>& keys() const { return keys_; }
    std::vector<Key> takeKeys() && { return std::move(keys_); }

private:
    static_assert(sizeof(Key) % sizeof(uint32_t) == 0);
    static constexpr uint32_t unused = UINT32_MAX;

    static uint64_t hashOf(const Key& key) {
        uint64_t hash = 0;
        for (size_t at = 0; at < sizeof key; at += sizeof(uint32_t)) {
            hash = (hash ^ loadLittle<uint32_t>(reinterpret_cast<const uint8_t*>(&key) + at)) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32U;
        }
        return hash;
    }

    uint32_t& slotOf(const Key& key) {
        for (uint64_t probe = hashOf(key);; ++probe) {
            uint32_t& slot = slots_[probe & (slots_.size() - 1)];
            // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a NaN must equal itself here.
            if (slot == unused || std::memcmp(&keys_[slot], &key, sizeof key) == 0) return slot;
        }
    }

    void grow() {
        slots_.assign(slots_.empty() ? 256 : slots_.size() * 2, unused);
        for (uint32_t number = 0; number < keys_.size(); ++number) slotOf(keys_[number]) = number;
    }

    std::vector<Key> keys_;
    std::vector<uint32_t> slots_;
};

}  // namespace geodrape::formats
