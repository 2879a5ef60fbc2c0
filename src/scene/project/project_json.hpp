#pragma once

#include "scene/project/project.hpp"

// The format that docs/projects.md describes. Paths and URLs pass as they are.
namespace geodrape {

std::string projectJson(Project project);
/// In any of the usual encodings. Throws InputError, which names `subject`.
Project parseProject(ByteSpan file, std::string_view subject);

}  // namespace geodrape
