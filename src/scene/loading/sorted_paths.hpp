#pragma once

#include <string>
#include <vector>

#include "net/network.hpp"

namespace geodrape::scene {

/// Input paths, grouped by the kind of layer that each opens as. Models are meshes and clouds.
struct SortedPaths {
    std::vector<std::string> maps;
    std::vector<std::string> terrains;
    std::vector<std::string> vectors;
    std::vector<std::string> models;
};

/// Classifies the paths. It may read the headers of files.
SortedPaths sortPaths(const std::vector<std::string>& paths, net::Network& network);

}  // namespace geodrape::scene
