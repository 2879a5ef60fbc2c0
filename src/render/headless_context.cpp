#include "render/headless_context.hpp"

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace geodrape::render {
namespace {

/// Graphics cards first, then whatever Mesa offers with no window system.
std::vector<EGLDisplay> candidateDisplays() {
    const char* listed = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    const std::string_view extensions = listed != nullptr ? listed : "";
    const auto has = [&](std::string_view name) { return extensions.find(name) != std::string_view::npos; };

    std::vector<EGLDisplay> displays;
    const auto queryDevices = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
    std::array<EGLDeviceEXT, 16> devices{};
    EGLint count = 0;
    if (has("EGL_EXT_platform_device") && queryDevices != nullptr &&
        queryDevices(devices.size(), devices.data(), &count) == EGL_TRUE) {
        for (EGLint i = 0; i < count; ++i) {
            displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], nullptr));
        }
    }
    if (has("EGL_MESA_platform_surfaceless")) {
        displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr));
    }
    return displays;
}

}  // namespace

HeadlessContext::HeadlessContext() {
    bool anyDriver = false;
    for (EGLDisplay display : candidateDisplays()) {
        if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) != EGL_TRUE) continue;
        anyDriver = true;
        if (tryDisplay(display)) {
            driver_ = loadOpenGl(eglGetProcAddress);
            return;
        }
        eglTerminate(display);
    }
    throw InputError(anyDriver ? oldDriverMessage()
                               : "no EGL driver was found; install libegl-mesa0 and libgl1-mesa-dri");
}

bool HeadlessContext::tryDisplay(void* display) {
    const std::array<EGLint, 9> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                           4,
                                           EGL_CONTEXT_MINOR_VERSION,
                                           5,
                                           EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                           EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                           EGL_CONTEXT_OPENGL_DEBUG,
                                           wantsGlDebug() ? EGL_TRUE : EGL_FALSE,
                                           EGL_NONE};
    if (eglBindAPI(EGL_OPENGL_API) != EGL_TRUE) return false;
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
    if (context == EGL_NO_CONTEXT || eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) != EGL_TRUE) {
        return false;
    }
    display_ = display;
    context_ = context;
    return true;
}

HeadlessContext::~HeadlessContext() {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display_, context_);
    eglTerminate(display_);
}

}  // namespace geodrape::render
