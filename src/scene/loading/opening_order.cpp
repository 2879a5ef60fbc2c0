#include "scene/loading/opening_order.hpp"

#include <algorithm>
#include <set>

namespace geodrape::scene {

void OpeningOrder::reserve(const std::vector<std::string>& paths) {
    std::set<std::string> seen;
    for (const std::string& path : paths) {
        if (seen.insert(path).second) reserved_[path] = next_++;
    }
}

int OpeningOrder::rankFor(const std::string& path) {
    if (const auto named = reserved_.find(path); named != reserved_.end()) return named->second;
    const auto folder = std::ranges::find_if(reserved_, [&](const auto& entry) {
        return path.starts_with(entry.first.ends_with('/') ? entry.first : entry.first + '/');
    });
    return folder != reserved_.end() ? folder->second : next_++;
}

int OpeningOrder::rankOf(LayerId layer) const {
    const auto found = ranks_.find(layer);
    return found != ranks_.end() ? found->second : last;
}

}  // namespace geodrape::scene
