#include "base/platform/pollable_event.hpp"

#include <poll.h>
#include <sys/eventfd.h>

namespace geodrape::inline base {

PollableEvent PollableEvent::create() {
    PollableEvent made;
    made.event_ = FileHandle(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
    return made;
}

void PollableEvent::set() const {
    eventfd_write(event_.descriptor(), 1);
}

void PollableEvent::reset() const {
    eventfd_t timesSet = 0;
    eventfd_read(event_.descriptor(), &timesSet);
}

void PollableEvent::wait() const {
    // To poll(), a negative timeout means none.
    waitFor(std::chrono::milliseconds(-1));
}

bool PollableEvent::waitFor(std::chrono::milliseconds timeout) const {
    pollfd watched{event_.descriptor(), POLLIN, 0};
    return poll(&watched, 1, static_cast<int>(timeout.count())) != 0;
}

}  // namespace geodrape::inline base
