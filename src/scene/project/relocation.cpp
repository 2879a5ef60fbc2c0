#include "scene/project/relocation.hpp"

#include <algorithm>
#include <filesystem>

#include "net/url.hpp"

namespace geodrape::scene {
namespace {

namespace fs = std::filesystem;

bool isThere(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

}  // namespace

Relocation::Relocation(const std::vector<std::string>& paths, const std::string& chosen) {
    const auto gone = std::ranges::find_if_not(paths, isThere);
    lost_ = gone != paths.end() ? *gone : paths.front();
    const fs::path inside = fs::path(chosen) / fs::path(lost_).filename();
    found_ = isThere(inside) ? inside.string() : chosen;
}

bool Relocation::apply(std::vector<std::string>& paths) const {
    bool any = false;
    for (std::string& path : paths) {
        // The others are likely to lie around it as they did before.
        const fs::path way = fs::path(path).lexically_relative(fs::path(lost_).parent_path());
        const fs::path guess = (fs::path(found_).parent_path() / way).lexically_normal();
        const bool isGuessed =
            !net::isUrl(path) && !net::isUrl(lost_) && !way.empty() && !isThere(path) && isThere(guess);
        if (path != lost_ && !isGuessed) continue;
        path = path == lost_ ? found_ : guess.string();
        any = true;
    }
    return any;
}

}  // namespace geodrape::scene
