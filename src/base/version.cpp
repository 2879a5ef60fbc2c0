#include "base/version.hpp"

namespace geodrape::inline base {

std::string_view version() {
    return GEODRAPE_VERSION;
}

}  // namespace geodrape::inline base
