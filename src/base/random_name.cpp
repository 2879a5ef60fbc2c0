#include "base/random_name.hpp"

#include <fmt/core.h>

#include <random>

namespace geodrape::inline base {

std::string randomName() {
    std::random_device device;
    return fmt::format("{:06x}{:06x}", device() & 0xFFFFFFU, device() & 0xFFFFFFU);
}

}  // namespace geodrape::inline base
