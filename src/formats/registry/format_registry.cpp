#include "formats/registry/format_registry.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"

namespace geodrape::formats {
namespace {

bool listsExtension(const std::vector<std::string_view>& extensions, std::string_view extension) {
    return std::ranges::find(extensions, extension) != extensions.end();
}

}  // namespace

std::string extensionOf(std::string_view location) {
    constexpr std::string_view afterScheme = "://";
    if (const size_t scheme = location.find(afterScheme); scheme != std::string_view::npos) {
        location.remove_prefix(scheme + afterScheme.size());
        location = location.substr(0, location.find_first_of("?#"));
        location.remove_prefix(std::min(location.find('/'), location.size()));
    }
    return lowerCase(std::filesystem::path(location).extension().string());
}

const FileFormat& formatByExtension(std::string_view location) {
    static const FileFormat unknown;
    const std::string extension = extensionOf(location);
    for (const FileFormat& format : allFormats()) {
        if (listsExtension(format.extensions, extension)) return format;
    }
    return unknown;
}

bool hasKnownExtension(std::string_view location) {
    const std::string extension = extensionOf(location);
    return std::ranges::any_of(allFormats(), [&](const FileFormat& format) {
        return listsExtension(format.extensions, extension) || listsExtension(format.sharedExtensions, extension);
    });
}

std::vector<std::string_view> extensionsFor(DataKind kind) {
    std::vector<std::string_view> all;
    const auto add = [&](const std::vector<std::string_view>& extensions) {
        for (const std::string_view extension : extensions) {
            if (!listsExtension(all, extension)) all.push_back(extension);
        }
    };
    for (const FileFormat& format : allFormats()) {
        if (!format.mayHold(kind)) continue;
        add(format.extensions);
        add(format.sharedExtensions);
    }
    return all;
}

}  // namespace geodrape::formats
