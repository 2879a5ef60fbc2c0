#include "app/close_button.hpp"

#include <X11/Xlib.h>

#include <memory>
#include <stdexcept>

namespace geodrape::test {

void pressCloseButton(const std::string& displayName, unsigned long window) {
    const std::unique_ptr<Display, int (*)(Display*)> display(XOpenDisplay(displayName.c_str()), XCloseDisplay);
    if (!display) throw std::runtime_error("cannot open " + displayName);
    XEvent event{.xclient = {.type = ClientMessage,
                             .window = window,
                             .message_type = XInternAtom(display.get(), "WM_PROTOCOLS", False),
                             .format = 32}};
    event.xclient.data.l[0] = static_cast<long>(XInternAtom(display.get(), "WM_DELETE_WINDOW", False));
    XSendEvent(display.get(), window, False, NoEventMask, &event);
}

}  // namespace geodrape::test
