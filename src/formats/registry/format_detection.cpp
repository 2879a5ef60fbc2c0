#include "formats/registry/format_detection.hpp"

#include <fmt/format.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/registry/unsupported_formats.hpp"

namespace geodrape::formats {
namespace {

using FormatFilter = std::function<bool(const FileFormat&)>;

bool readsMeshes(const FileFormat& format) {
    return format.mayHold(DataKind::Mesh);
}

bool readsOnlyClouds(const FileFormat& format) {
    return format.mayHold(DataKind::Cloud) && !readsMeshes(format);
}

/// The first format that passes the filter and gives this verdict, or null. `named` is tried before the others.
const FileFormat* findMatch(const FileStart& start, Match verdict, const FormatFilter& filter,
                            const FileFormat& named) {
    if (filter(named) && named.match(start) == verdict) return &named;
    for (const FileFormat& format : allFormats()) {
        if (filter(format) && format.match(start) == verdict) return &format;
    }
    return nullptr;
}

/// The names of the formats that pass the filter, as in "OBJ, PLY or STL".
std::string formatNames(const FormatFilter& filter, std::string_view conjunction) {
    std::vector<std::string_view> names;
    for (const FileFormat& format : allFormats()) {
        if (filter(format)) names.push_back(format.name);
    }
    return fmt::format("{} {} {}", fmt::join(names.begin(), names.end() - 1, ", "), conjunction, names.back());
}

FileStart startOfNonEmpty(const ByteSource& source) {
    if (source.size() == 0) throw InputError(source.name(), "the file is empty");
    return FileStart(source);
}

}  // namespace

ModelFormat detectModelFormat(const ByteSource& source) {
    const FileStart start = startOfNonEmpty(source);
    const FileFormat& named = formatByExtension(source.name());
    if (const FileFormat* format = findMatch(start, Match::Certain, &FileFormat::isCloudOrMesh, named))
        return {format, format->hasFaces != nullptr ? format->hasFaces(source) : readsMeshes(*format)};
    refuseUnsupportedFormat(start, source.name());

    if (named.isCloudOrMesh() && named.match(start) != Match::No)
        return readsMeshes(named) ? ModelFormat{&detectMeshFormat(source), true} : ModelFormat{&named, false};
    if (const FileFormat* format = findMatch(start, Match::Likely, readsOnlyClouds, named)) return {format, false};
    if (!named.mismatch.empty()) throw InputError(source.name(), named.mismatch);
    throw InputError(source.name(),
                     fmt::format("its format is not known; geodrape opens {}, and the maps, elevation and vectors "
                                 "that --help lists",
                                 formatNames(&FileFormat::isCloudOrMesh, "and")));
}

const FileFormat& detectMeshFormat(const ByteSource& source) {
    const FileStart start = startOfNonEmpty(source);
    const FileFormat& named = formatByExtension(source.name());
    for (const Match verdict : {Match::Certain, Match::Likely}) {
        if (const FileFormat* format = findMatch(start, verdict, readsMeshes, named)) return *format;
    }
    if (readsMeshes(named)) return named;
    throw InputError(source.name(), fmt::format("it is not an {} file", formatNames(readsMeshes, "or")));
}

bool hasMapOrElevationContent(const ByteSource& source) {
    return findMatch(FileStart(source), Match::Certain, &FileFormat::isMapOrElevation,
                     formatByExtension(source.name())) != nullptr;
}

}  // namespace geodrape::formats
