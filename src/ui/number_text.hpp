#pragma once

#include <cstdint>
#include <string>

// Numbers as the window shows them.
namespace geodrape::ui {

/// "950", "12,400", "3.2 million".
std::string formatCount(uint64_t count);
std::string formatBytes(uint64_t bytes);
/// Metres or kilometres, or feet or miles, to a precision that suits the size.
std::string formatLength(double metres, bool feet);
/// To a hundredth of a metre or foot.
std::string formatExactLength(double metres, bool feet);
/// Rounds up to 1, 2 or 5 times a power of ten.
double roundedUp(double number);

}  // namespace geodrape::ui
