#pragma once

#include "scene/project/key_ring.hpp"
#include "scene/project/project.hpp"

// On disk, a project's paths are relative to its folder, and its URLs have stand-ins for their keys.
namespace geodrape {

constexpr std::string_view projectExtension = ".geodrape";

bool looksLikeProject(const std::string& path);

/// It opens none of the project's files. Throws InputError.
Project readProject(const std::string& path, const KeyRing& keys);
/// Readers see the old file or the whole new one. Throws InputError.
void writeProject(const std::string& path, Project project, const KeyRing& keys);

}  // namespace geodrape
