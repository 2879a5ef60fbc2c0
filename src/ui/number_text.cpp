#include "ui/number_text.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/answer_text.hpp"
#include "base/rounding.hpp"
#include "geo/length_unit.hpp"

namespace geodrape::ui {

std::string formatCount(uint64_t count) {
    if (count >= 1'000'000'000) return fmt::format("{:.2f} billion", static_cast<double>(count) / 1e9);
    if (count >= 1'000'000) return fmt::format("{:.1f} million", static_cast<double>(count) / 1e6);
    return count >= 1000 ? fmt::format("{},{:03}", count / 1000, count % 1000) : std::to_string(count);
}

std::string formatBytes(uint64_t bytes) {
    const double megabytes = static_cast<double>(bytes) / (1U << 20U);
    if (megabytes >= 10240) return fmt::format("{:.1f} GB", megabytes / 1024);
    if (megabytes >= 10 || bytes == 0) return fmt::format("{:.0f} MB", megabytes);
    return megabytes >= 1 ? fmt::format("{:.1f} MB", megabytes) : fmt::format("{:.0f} kB", std::ceil(megabytes * 1024));
}

std::string formatExactLength(double metres, bool feet) {
    return analysis::formatFigure({.value = metres, .unit = analysis::Figure::Unit::Length}, feet);
}

double roundedUp(double number) {
    const double power = std::pow(10, std::floor(std::log10(number)));
    return power * (number <= power ? 1 : number <= 2 * power ? 2 : number <= 5 * power ? 5 : 10);
}

std::string formatLength(double metres, bool feet) {
    const double small = feet ? metres / geo::footM : metres;
    const double large = small / (feet ? 5280 : 1000);
    const char* largeUnit = feet ? "mi" : "km";
    if (std::abs(large) >= 100)
        return fmt::format("{} {}", formatCount(static_cast<uint64_t>(std::abs(large))), largeUnit);
    if (std::abs(large) >= 10) return fmt::format("{:.1f} {}", large, largeUnit);
    return fmt::format("{:.{}f} {}", rounded(small, 2), std::abs(small) >= 1000 ? 0 : 2, feet ? "ft" : "m");
}

}  // namespace geodrape::ui
