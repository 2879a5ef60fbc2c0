#pragma once

#include "support/stage.hpp"

namespace geodrape::test {

constexpr scene::Rgb black{0, 0, 0};
constexpr scene::Rgb white{255, 255, 255};
constexpr scene::Rgb red{255, 0, 0};
constexpr scene::Rgb green{0, 255, 0};
constexpr scene::Rgb blue{0, 0, 255};

}  // namespace geodrape::test
