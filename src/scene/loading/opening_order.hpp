#pragma once

#include <map>
#include <string>
#include <vector>

#include "scene/scene.hpp"

namespace geodrape::scene {

/// The order in which the user asked for layers, whichever finished opening first. A layer's position in it is its
/// rank. The first layer sets the site's datum, which all layers are aligned to.
class OpeningOrder {
public:
    /// The rank of a file that was placed by hand, which must not set the site's datum.
    static constexpr int last = 1'000'000'000;

    /// Reserves the next ranks for these paths or sources. The files in a folder share the folder's rank.
    void reserve(const std::vector<std::string>& paths);
    /// The rank that was reserved for the path, or else the next free one.
    int rankFor(const std::string& path);
    int nextRank() { return next_++; }
    void set(LayerId layer, int rank) { ranks_[layer] = rank; }
    /// Returns `last` for a layer that has no rank.
    int rankOf(LayerId layer) const;

private:
    std::map<std::string, int> reserved_;
    std::map<LayerId, int> ranks_;
    int next_ = 0;
};

}  // namespace geodrape::scene
