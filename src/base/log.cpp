#include "base/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "base/text.hpp"

namespace geodrape::inline base {
namespace {

spdlog::logger& logger() {
    static spdlog::logger instance = [] {
        spdlog::logger made("geodrape", std::make_shared<spdlog::sinks::stderr_sink_mt>());
        made.set_pattern("geodrape: %l: %v");
        return made;
    }();
    return instance;
}

spdlog::level::level_enum toSpdlog(LogLevel level) {
    switch (level) {
        case LogLevel::Debug: return spdlog::level::debug;
        case LogLevel::Info: return spdlog::level::info;
        case LogLevel::Warning: return spdlog::level::warn;
        case LogLevel::Error: break;
    }
    return spdlog::level::err;
}

}  // namespace

void log(LogLevel level, std::string_view message) {
    logger().log(toSpdlog(level), spdlog::string_view_t(printable(message)));
}

void setLogLevel(LogLevel lowestShown) {
    logger().set_level(toSpdlog(lowestShown));
}

}  // namespace geodrape::inline base
