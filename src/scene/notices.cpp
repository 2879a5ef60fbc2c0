#include "scene/notices.hpp"

#include "base/text.hpp"

namespace geodrape::scene {

void Notices::post(LogLevel level, std::string_view text) {
    notices_.push_back({level, printable(text)});
}

void Notices::postFailure(const std::exception_ptr& failure) {
    post(LogLevel::Error, messageOf(failure));
    if (!failure_) failure_ = failure;
}

std::string messageOf(const std::exception_ptr& failure) {
    try {
        std::rethrow_exception(failure);
    } catch (const std::exception& error) {
        return printable(error.what());
    }
}

}  // namespace geodrape::scene
