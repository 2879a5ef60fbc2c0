#pragma once

#include <filesystem>

#include "scene/project/key_ring.hpp"
#include "scene/project/project.hpp"

// On disk, a project's paths are relative to its folder, and its URLs have placeholders for their API keys.
namespace geodrape::scene {

constexpr std::string_view projectExtension = ".geodrape";

bool looksLikeProject(const std::string& path);

/// Reads the project file only, and none of the inputs that it names. Throws InputError.
Project readProject(const std::filesystem::path& path, const KeyRing& keys);
/// Writes atomically. Throws InputError.
void writeProject(const std::filesystem::path& path, Project project, const KeyRing& keys);

}  // namespace geodrape::scene
