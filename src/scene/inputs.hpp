#pragma once

#include <filesystem>

#include "scene/scene.hpp"

namespace geodrape::scene {

/// The paths and sources of all the scene's layers.
std::vector<std::string> inputsOf(const Scene& scene);

/// Throws InputError if writing to the path would destroy one of the sources, or a part of a VRT among them.
void refuseToOverwrite(const std::filesystem::path& path, const std::vector<std::string>& sources);

}  // namespace geodrape::scene
