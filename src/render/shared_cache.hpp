#pragma once

#include <memory>
#include <unordered_map>

namespace geodrape {

/// Keeps the GPU's copy of a shared, unchanging thing for as long as the thing lives.
template <class Source, class Copy>
class SharedCache {
public:
    /// Makes it with Copy(source) the first time.
    const Copy& copyOf(const std::shared_ptr<const Source>& source) {
        auto found = entries_.find(source.get());
        // A dead source's address may have been reused.
        if (found == entries_.end() || found->second.source.expired()) {
            found = entries_.insert_or_assign(source.get(), Entry{source, Copy(*source)}).first;
        }
        return found->second.copy;
    }

    void dropDead() {
        std::erase_if(entries_, [](const auto& pair) { return pair.second.source.expired(); });
    }

private:
    struct Entry {
        std::weak_ptr<const Source> source;
        Copy copy;
    };

    std::unordered_map<const Source*, Entry> entries_;
};

}  // namespace geodrape
