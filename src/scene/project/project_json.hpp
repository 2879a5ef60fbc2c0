#pragma once

#include "scene/project/project.hpp"

// The JSON format that docs/projects.md describes. Paths and URLs are not rewritten here.
namespace geodrape::scene {

std::string projectJson(Project project);
/// Accepts any encoding that decodeText() does. Throws InputError, which names `subject`.
Project parseProject(ByteSpan file, std::string_view subject);

}  // namespace geodrape::scene
