#pragma once

#include "render/driver.hpp"

namespace geodrape::render {

/// An OpenGL 4.5 context through EGL, with no display, current on this thread while it lives.
class HeadlessContext {
public:
    /// Throws InputError if no driver provides such a context.
    HeadlessContext();
    ~HeadlessContext();
    HeadlessContext(const HeadlessContext&) = delete;
    HeadlessContext& operator=(const HeadlessContext&) = delete;

    const Driver& driver() const { return driver_; }

private:
    bool tryDisplay(void* display);

    void* display_ = nullptr;
    void* context_ = nullptr;
    Driver driver_;
};

}  // namespace geodrape::render
