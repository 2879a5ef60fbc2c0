#include "app/progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <future>

#include "base/platform/process.hpp"

namespace geodrape::app {

void withProgressBar(const std::function<void(Progress&)>& work) {
    constexpr int barWidth = 30;
    const bool isTerminal = isStandardErrorTerminal();
    Progress progress;
    std::future<void> done = std::async(std::launch::async, [&] { work(progress); });
    int shownTenths = -1;
    while (done.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready) {
        const int percent = std::clamp(static_cast<int>(100 * progress.fraction()), 0, 100);
        if (isTerminal) {
            const std::string filled(percent * barWidth / 100, '#');
            std::fputs(fmt::format("\r\x1B[K{} [{:<{}}] {}%", progress.stage(), filled, barWidth, percent).c_str(),
                       stderr);
        } else if (percent / 10 > shownTenths && percent > 0) {
            std::fputs(fmt::format("{}: {}%\n", progress.stage(), percent).c_str(), stderr);
        }
        shownTenths = percent / 10;
    }
    if (isTerminal && shownTenths >= 0) std::fputs("\r\x1B[K", stderr);
    done.get();
}

}  // namespace geodrape::app
