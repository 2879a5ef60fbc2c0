#include "scene/project/project.hpp"

#include <algorithm>

#include "tiles/sources/source_spec.hpp"

namespace geodrape::scene {

ProjectLayer ProjectLayer::of(std::string_view source) {
    const std::string_view location = tiles::locationOf(source);
    return {std::string(location), std::string(source.substr(std::min(location.size() + 1, source.size())))};
}

}  // namespace geodrape::scene
