#include "render/driver.hpp"

#include <glad/gl.h>

#include <cstdlib>

#include "base/error.hpp"
#include "base/log.hpp"

namespace geodrape::render {
namespace {

void GLAD_API_PTR abortOnGlMessage(GLenum /*source*/, GLenum type, GLuint /*id*/, GLenum severity, GLsizei /*length*/,
                                   const GLchar* message, const void* /*user*/) {
    if (severity == GL_DEBUG_SEVERITY_NOTIFICATION || type == GL_DEBUG_TYPE_PERFORMANCE) return;
    log(LogLevel::Error, std::string("OpenGL: ") + message);
    std::abort();
}

}  // namespace

bool wantsGlDebug() {
    return std::getenv("GEODRAPE_GL_DEBUG") != nullptr;
}

std::string oldDriverMessage() {
    return "the graphics driver does not offer OpenGL 4.5; update it, or set LIBGL_ALWAYS_SOFTWARE=1 to draw on the "
           "CPU";
}

Driver loadOpenGl(GlFunction (*findFunction)(const char*)) {
    if (gladLoadGL(findFunction) == 0 || GLAD_GL_VERSION_4_5 == 0) throw InputError(oldDriverMessage());
    if (wantsGlDebug()) {
        glEnable(GL_DEBUG_OUTPUT);
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
        glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_TRUE);
        glDebugMessageCallback(abortOnGlMessage, nullptr);
    }
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);

    Driver driver{reinterpret_cast<const char*>(glGetString(GL_RENDERER))};
    for (const char* software : {"llvmpipe", "softpipe", "SwiftShader"}) {
        driver.software |= driver.name.find(software) != std::string::npos;
    }
    driver.anisotropic = GLAD_GL_ARB_texture_filter_anisotropic != 0 || GLAD_GL_EXT_texture_filter_anisotropic != 0;
    return driver;
}

}  // namespace geodrape::render
