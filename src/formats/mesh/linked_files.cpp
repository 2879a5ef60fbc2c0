#include "formats/mesh/linked_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

namespace fs = std::filesystem;

constexpr size_t maxLinkedNameBytes = 1024;

std::optional<fs::path> findEntry(const fs::path& folder, std::string_view name) {
    std::error_code error;
    if (fs::exists(folder / name, error)) return folder / name;
    const auto comparable = [](std::string_view text) { return lowerCase(decodeText(asBytes(text), {})); };
    const std::string wanted = comparable(name);
    for (fs::directory_iterator entry(folder / ".", error), end; !error && entry != end; entry.increment(error)) {
        const fs::path found = entry->path().filename();
        if (comparable(found.string()) == wanted) return folder / found;
    }
    return std::nullopt;
}

std::shared_ptr<const ByteSource> openUnder(fs::path path, std::span<const std::string_view> parts) {
    for (const std::string_view part : parts) {
        const std::optional<fs::path> entry = findEntry(path, part);
        if (!entry) return nullptr;
        path = *entry;
    }
    try {
        return openFile(path);
    } catch (const InputError&) {
        return nullptr;
    }
}

}  // namespace

std::shared_ptr<const ByteSource> openLocalLinkedFile(const std::string& namedIn, std::string_view name) {
    if (name.size() > maxLinkedNameBytes || name.find('\0') != std::string_view::npos) return nullptr;
    std::string path(name);
    std::ranges::replace(path, '\\', '/');
    std::erase(path, '"');
    std::vector<std::string_view> parts = split(path, '/');
    std::erase_if(parts, [](std::string_view part) { return part.empty() || part == "."; });
    for (std::span rest(parts); !rest.empty(); rest = rest.subspan(1)) {
        if (auto file = openUnder(fs::path(namedIn).parent_path(), rest)) return file;
    }
    return nullptr;
}

void warnOfMissing(std::string_view what, const std::vector<std::string>& names, std::vector<std::string>& warnings) {
    if (names.empty()) return;
    const std::string others = names.size() == 1 ? "is" : fmt::format("and {} more are", names.size() - 1);
    warnings.push_back(fmt::format("The {} {} {} missing.", what, inQuotes(names.front()), others));
}

}  // namespace geodrape::formats
