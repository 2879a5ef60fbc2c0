#include "base/version.hpp"

namespace geodrape {

std::string_view version() {
    return GEODRAPE_VERSION;
}

}  // namespace geodrape
