#pragma once

#include "support/stage.hpp"

namespace geodrape::test {

constexpr Rgb black{0, 0, 0};
constexpr Rgb white{255, 255, 255};
constexpr Rgb red{255, 0, 0};
constexpr Rgb green{0, 255, 0};
constexpr Rgb blue{0, 0, 255};

}  // namespace geodrape::test
