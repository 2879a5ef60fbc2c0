#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "render/driver.hpp"
#include "ui/input/input_event.hpp"

struct GLFWwindow;

namespace geodrape::app {

/// The GLFW window with its OpenGL context, and the input that it has had. All positions are framebuffer pixels.
class Window {
public:
    /// Throws InputError with no display, or with a driver older than OpenGL 4.5. With `scaleToDisplay`, the size is
    /// multiplied by the scale of a HiDPI display.
    Window(const glm::ivec2& sizePx, bool scaleToDisplay);
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    /// Ends waitForEvents(), from any thread.
    static void wake();

    const render::Driver& driver() const { return driver_; }
    /// The framebuffer's size; 0 by 0 while the window is minimised.
    glm::ivec2 sizePx() const;
    float displayScale() const;
    /// Whether the close button was pressed since the last call. If so, a minimised window is restored, since a dialog
    /// may follow.
    bool takeCloseRequest();
    void setTitle(const std::string& title);
    void swapBuffers();

    /// Sleeps until an event arrives or the time is up. An empty time means no limit.
    void waitForEvents(std::optional<double> atMostSeconds);
    /// Takes as many queued events as ImGui can handle in one frame. The rest wait, so that a slow frame loses no click
    /// or key.
    std::vector<ui::InputEvent> takeEvents();
    bool hasEvents() const { return !events_.empty(); }

    /// Gives the current ImGui context the clipboard, the cursor's shapes and the keys' codes, while it lives.
    class GuiLink {
    public:
        explicit GuiLink(const Window& window);
        ~GuiLink();
        GuiLink(const GuiLink&) = delete;
        GuiLink& operator=(const GuiLink&) = delete;

        void beginFrame() const;
    };

private:
    /// Keeps GLFW initialised while it lives.
    struct Library {
        Library();
        ~Library();
    };

    void listen();
    glm::dvec2 toPixels(double x, double y) const;

    Library library_;
    std::unique_ptr<GLFWwindow, void (*)(GLFWwindow*)> handle_;
    render::Driver driver_;
    std::deque<ui::InputEvent> events_;
    std::string title_ = "geodrape";
};

}  // namespace geodrape::app
