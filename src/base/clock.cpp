#include "base/clock.hpp"

#include <chrono>

namespace geodrape::inline base {

double nowSeconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace geodrape::inline base
