#pragma once

#include <memory>
#include <unordered_map>

namespace geodrape::render {

/// Keeps the GPU's copy of a shared, immutable object for as long as the object lives.
template <class Source, class Copy>
class SharedCache {
public:
    /// Constructs Copy(*source) on first use.
    const Copy& copyOf(const std::shared_ptr<const Source>& source) {
        auto found = entries_.find(source.get());
        // An expired source's address may have been reused.
        if (found == entries_.end() || found->second.source.expired()) {
            found = entries_.insert_or_assign(source.get(), Entry{source, Copy(*source)}).first;
        }
        return found->second.copy;
    }

    void dropExpired() {
        std::erase_if(entries_, [](const auto& pair) { return pair.second.source.expired(); });
    }

private:
    struct Entry {
        std::weak_ptr<const Source> source;
        Copy copy;
    };

    std::unordered_map<const Source*, Entry> entries_;
};

}  // namespace geodrape::render
