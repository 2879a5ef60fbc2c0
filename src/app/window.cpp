#include "app/window.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>

#include <algorithm>

#include "base/assets.hpp"
#include "base/clock.hpp"
#include "base/error.hpp"
#include "formats/image.hpp"

namespace geodrape::app {
namespace {

void setIcon(GLFWwindow* window) {
    formats::Image icon = formats::decodeImage(asBytes(findAsset("assets/icon/icon.png").value()), "the icon", 256);
    const GLFWimage image{icon.width, icon.height, icon.rgba.data()};
    glfwSetWindowIcon(window, 1, &image);
}

GLFWwindow* createWindow(const glm::ivec2& sizePx, bool scaleToDisplay) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, render::wantsGlDebug() ? GLFW_TRUE : GLFW_FALSE);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, scaleToDisplay ? GLFW_TRUE : GLFW_FALSE);
    // The renderer has targets of its own.
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "geodrape");
    GLFWwindow* window = glfwCreateWindow(sizePx.x, sizePx.y, "geodrape", nullptr, nullptr);
    if (window == nullptr) throw InputError(render::oldDriverMessage());
    setIcon(window);
    return window;
}

ui::KeyEvent describeKey(int key, int scancode, int action, int modifiers) {
    const char* label = glfwGetKeyName(key, scancode);
    const bool isLatinLetter = label != nullptr && label[0] >= 'a' && label[0] <= 'z' && label[1] == '\0';
    // A layout with no Latin letters keeps the shortcuts where a US keyboard has them.
    const char usLetter = key >= GLFW_KEY_A && key <= GLFW_KEY_Z ? static_cast<char>(key - GLFW_KEY_A + 'a') : '\0';
    return {key, isLatinLetter ? label[0] : usLetter, action == GLFW_PRESS, (modifiers & GLFW_MOD_CONTROL) != 0};
}

}  // namespace

Window::Library::Library() {
    if (glfwInit() != GLFW_TRUE) {
        throw InputError("there is no display to open a window on; `geodrape render` draws a picture without one");
    }
}

Window::Library::~Library() {
    glfwTerminate();
}

Window::Window(const glm::ivec2& sizePx, bool scaleToDisplay)
    : handle_(createWindow(sizePx, scaleToDisplay), glfwDestroyWindow) {
    glfwMakeContextCurrent(handle_.get());
    driver_ = render::loadOpenGl(glfwGetProcAddress);
    glfwSwapInterval(1);
    listen();
}

Window::~Window() = default;

void Window::listen() {
    GLFWwindow* handle = handle_.get();
    glfwSetWindowUserPointer(handle, this);
    static constexpr auto self = [](GLFWwindow* of) { return static_cast<Window*>(glfwGetWindowUserPointer(of)); };
    glfwSetCursorPosCallback(handle, [](GLFWwindow* of, double x, double y) {
        self(of)->events_.emplace_back(ui::CursorEvent{self(of)->toPixels(x, y)});
    });
    glfwSetCursorEnterCallback(handle, [](GLFWwindow* of, int entered) {
        glm::dvec2 at;
        glfwGetCursorPos(of, &at.x, &at.y);
        self(of)->events_.emplace_back(entered != 0 ? ui::CursorEvent{self(of)->toPixels(at.x, at.y)}
                                                    : ui::CursorEvent{});
    });
    glfwSetMouseButtonCallback(handle, [](GLFWwindow* of, int button, int action, int) {
        if (button > GLFW_MOUSE_BUTTON_MIDDLE) return;
        self(of)->events_.emplace_back(
            ui::ButtonEvent{static_cast<ui::MouseButton>(button), action == GLFW_PRESS, nowSeconds()});
    });
    glfwSetScrollCallback(
        handle, [](GLFWwindow* of, double, double steps) { self(of)->events_.emplace_back(ui::WheelEvent{steps}); });
    glfwSetKeyCallback(handle, [](GLFWwindow* of, int key, int scancode, int action, int modifiers) {
        if (key == GLFW_KEY_UNKNOWN || action == GLFW_REPEAT) return;
        self(of)->events_.emplace_back(describeKey(key, scancode, action, modifiers));
    });
    glfwSetCharCallback(handle,
                        [](GLFWwindow* of, unsigned code) { self(of)->events_.emplace_back(ui::TextEvent{code}); });
    glfwSetDropCallback(handle, [](GLFWwindow* of, int count, const char** paths) {
        self(of)->events_.emplace_back(ui::DropEvent{{paths, paths + count}});
    });
}

glm::dvec2 Window::toPixels(double x, double y) const {
    int width = 0;
    glfwGetWindowSize(handle_.get(), &width, nullptr);
    return glm::dvec2(x, y) * (static_cast<double>(sizePx().x) / std::max(width, 1)) + 0.5;
}

void Window::wake() {
    glfwPostEmptyEvent();
}

glm::ivec2 Window::sizePx() const {
    glm::ivec2 size(0);
    if (glfwGetWindowAttrib(handle_.get(), GLFW_ICONIFIED) == 0)
        glfwGetFramebufferSize(handle_.get(), &size.x, &size.y);
    return size;
}

float Window::displayScale() const {
    float scale = 1;
    glfwGetWindowContentScale(handle_.get(), &scale, nullptr);
    return std::clamp(scale, 1.F, 4.F);
}

bool Window::takeCloseRequest() {
    if (glfwWindowShouldClose(handle_.get()) == 0) return false;
    glfwSetWindowShouldClose(handle_.get(), GLFW_FALSE);
    if (glfwGetWindowAttrib(handle_.get(), GLFW_ICONIFIED) != 0) glfwRestoreWindow(handle_.get());
    return true;
}

void Window::setTitle(const std::string& title) {
    if (title == title_) return;
    title_ = title;
    glfwSetWindowTitle(handle_.get(), title_.c_str());
}

void Window::swapBuffers() {
    glfwSwapBuffers(handle_.get());
}

void Window::waitForEvents(std::optional<double> atMostSeconds) {
    if (atMostSeconds && *atMostSeconds <= 0) {
        glfwPollEvents();
    } else if (atMostSeconds) {
        glfwWaitEventsTimeout(*atMostSeconds);
    } else {
        glfwWaitEvents();
    }
}

std::vector<ui::InputEvent> Window::takeEvents() {
    return ui::takeOneFrame(events_);
}

Window::GuiLink::GuiLink(const Window& window) {
    ImGui_ImplGlfw_InitForOpenGL(window.handle_.get(), false);
}

Window::GuiLink::~GuiLink() {
    ImGui_ImplGlfw_Shutdown();
}

void Window::GuiLink::beginFrame() const {
    ImGui_ImplGlfw_NewFrame();
}

}  // namespace geodrape::app
