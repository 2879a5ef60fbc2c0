#include "scene/project/key_ring.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "base/atomic_file.hpp"
#include "base/byte_source.hpp"
#include "base/error.hpp"
#include "base/random_name.hpp"
#include "base/text.hpp"
#include "net/url.hpp"

namespace geodrape::scene {
namespace {

namespace fs = std::filesystem;

/// The first line of each key file. The URL with placeholders and the real URL follow.
constexpr std::string_view keyFileHeader = "geodrape key 1";
constexpr std::string_view placeholderStart = "<key-";

bool hasPlaceholder(std::string_view url) {
    return net::isUrl(url) && url.find(placeholderStart) != std::string_view::npos;
}

/// Pairs of a URL with placeholders and the real URL.
std::vector<std::pair<std::string, std::string>> readKeys(const fs::path& folder) {
    std::vector<std::pair<std::string, std::string>> keys;
    std::error_code error;
    for (fs::directory_iterator next(folder, error); !error && next != fs::directory_iterator();
         next.increment(error)) {
        try {
            const Bytes file = openFile(next->path())->readAll();
            const std::vector<std::string_view> lines = split(asText(file), '\n');
            if (lines.size() >= 3 && lines[0] == keyFileHeader) keys.emplace_back(lines[1], lines[2]);
        } catch (const InputError&) {
            // Its layer will ask for the URL.
            continue;
        }
    }
    return keys;
}

}  // namespace

std::string KeyRing::withPlaceholders(const std::string& url) const {
    const std::vector<std::string_view> secrets = net::secretsOf(url);
    if (secrets.empty() || hasPlaceholder(url)) return url;
    for (const auto& [masked, known] : readKeys(folder_)) {
        if (known == url) return masked;
    }
    const std::string name = randomName();
    std::string masked = url;
    for (auto secret = secrets.rbegin(); secret != secrets.rend(); ++secret)
        masked.replace(static_cast<size_t>(secret->data() - url.data()), secret->size(),
                       fmt::format("{}{}>", placeholderStart, name));
    if (folder_.empty()) return masked;

    std::error_code error;
    fs::create_directories(folder_, error);
    if (!error) fs::permissions(folder_, fs::perms::owner_all, error);
    if (error) throw InputError(folder_.string(), "the key of a URL cannot be kept here: " + error.message());
    writeFileAtomically(folder_ / name, asBytes(fmt::format("{}\n{}\n{}\n", keyFileHeader, masked, url)));
    return masked;
}

std::string KeyRing::urlFor(const std::string& masked) const {
    if (!hasPlaceholder(masked)) return masked;
    for (const auto& [known, url] : readKeys(folder_)) {
        if (known == masked) return url;
    }
    return masked;
}

void requireKey(std::string_view source) {
    if (hasPlaceholder(source))
        throw InputError(net::maskedUrl(source), "the project does not hold its key; the whole URL is needed");
}

}  // namespace geodrape::scene
