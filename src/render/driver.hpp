#pragma once

#include <string>

namespace geodrape::render {

/// The name and capabilities of the OpenGL driver.
struct Driver {
    std::string name;
    /// Whether it renders on the CPU, as llvmpipe does.
    bool software = false;
    bool anisotropic = false;
};

using GlFunction = void (*)();

/// Loads OpenGL for the current context. Throws InputError if it is older than 4.5.
Driver loadOpenGl(GlFunction (*findFunction)(const char* name));

/// Whether GEODRAPE_GL_DEBUG is set. Contexts are then debug contexts, and the first error or warning aborts.
bool wantsGlDebug();

/// What to tell a user whose driver refuses an OpenGL 4.5 context.
std::string oldDriverMessage();

}  // namespace geodrape::render
