#include "scene/loading/sorted_paths.hpp"

#include "terrain/sources/height_source.hpp"
#include "tiles/map_sources.hpp"
#include "vectors/sources/vector_source.hpp"

namespace geodrape::scene {

SortedPaths sortPaths(const std::vector<std::string>& paths, net::Network& network) {
    SortedPaths sorted;
    for (const std::string& path : paths) {
        (vectors::looksLikeVectors(path)        ? sorted.vectors
         : !tiles::looksLikeMap(path)           ? sorted.models
         : terrain::holdsHeights(path, network) ? sorted.terrains
                                                : sorted.maps)
            .push_back(path);
    }
    return sorted;
}

}  // namespace geodrape::scene
