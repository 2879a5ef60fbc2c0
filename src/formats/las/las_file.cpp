#include "formats/las/las_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace geodrape::formats {
namespace {

// The header's size in LAS 1.0, and with the fields that 1.3 and 1.4 add.
constexpr size_t baseHeaderBytes = 227;
constexpr size_t waveformHeaderBytes = 235;
constexpr size_t extendedHeaderBytes = 375;

constexpr uint32_t maxRecordCount = 10'000;
constexpr uint64_t maxWantedRecordBytes = uint64_t{1} << 20U;
constexpr size_t maxWktRecords = 8;

/// Serves small reads that lie close together from one large read.
class ReadAhead {
public:
    explicit ReadAhead(const ByteSource& source) : source_(source) {}

    /// The range must lie in the file. The result is valid until the next call.
    ByteSpan view(uint64_t offset, uint64_t length) {
        if (offset < start_ || offset + length > start_ + window_.size()) {
            window_ = source_.read(offset, std::max(length, std::min(windowBytes, source_.size() - offset)));
            start_ = offset;
        }
        return ByteSpan(window_).subspan(offset - start_, length);
    }

private:
    static constexpr uint64_t windowBytes = uint64_t{64} << 10U;

    const ByteSource& source_;
    uint64_t start_ = 0;
    Bytes window_;
};

/// The variable-length records (VLRs) before the points, or the extended ones (EVLRs) after them.
struct VlrList {
    uint64_t start = 0;
    uint64_t end = 0;
    uint32_t count = 0;
    bool extended = false;
};

std::string_view upToNull(ByteSpan bytes) {
    const std::string_view text = asText(bytes);
    return text.substr(0, text.find('\0'));
}

template <class Value>
std::vector<Value> loadArray(ByteSpan bytes) {
    std::vector<Value> values(bytes.size() / sizeof(Value));
    for (size_t i = 0; i < values.size(); ++i) values[i] = loadLittle<Value>(&bytes[i * sizeof(Value)]);
    return values;
}

bool isWanted(std::string_view userId) {
    return userId == "LASF_Projection" || userId == "liblas" || userId == "laszip encoded" || userId == "copc";
}

void keepWkt(std::vector<std::string>& wkt, ByteSpan body, bool official) {
    const std::string_view text = trimmed(upToNull(body));
    if (text.empty() || wkt.size() == maxWktRecords) return;
    // A later record supersedes an earlier one: that is how a CRS is changed without moving the points.
    wkt.emplace(official ? wkt.begin() : wkt.end(), text);
}

void keepRecord(LasFile& file, std::string_view userId, uint16_t id, ByteSpan body) {
    if (userId == "LASF_Projection") {
        if (id == 2112) keepWkt(file.crs.wkt, body, true);
        if (id == 34735) file.crs.geoKeys = loadArray<uint16_t>(body);
        if (id == 34736) file.crs.geoDoubles = loadArray<double>(body);
        if (id == 34737) file.crs.geoText = asText(body);
    }
    if (userId == "liblas" && id == 2112) keepWkt(file.crs.wkt, body, false);
    if (userId == "laszip encoded" && id == 22204) file.lazRecord.assign(body.begin(), body.end());
    if (userId == "copc" && id == 1) file.copcRecord.assign(body.begin(), body.end());
}

/// Returns false if the records end before their stated count.
bool readRecords(LasFile& file, ReadAhead& bytes, const VlrList& run) {
    const uint64_t headBytes = run.extended ? 60 : 54;
    uint64_t at = run.start;
    for (uint32_t i = 0; i < std::min(run.count, maxRecordCount); ++i) {
        if (at > run.end || run.end - at < headBytes) return false;
        const ByteSpan head = bytes.view(at, headBytes);
        const std::string userId(trimmed(upToNull(head.subspan(2, 16))));
        const auto id = loadLittle<uint16_t>(&head[18]);
        const uint64_t length = run.extended ? loadLittle<uint64_t>(&head[20]) : loadLittle<uint16_t>(&head[20]);
        at += headBytes;
        if (length > run.end - at) return false;
        const bool isHierarchy = userId == "copc" && id != 1;
        if (isWanted(userId) && !isHierarchy && length <= maxWantedRecordBytes) {
            keepRecord(file, userId, id, bytes.view(at, length));
        }
        at += length;
    }
    return run.count <= maxRecordCount;
}

/// The header's fields, with zeros for those that its version lacks.
Bytes readHeader(const ByteSource& source, ReadAhead& bytes) {
    if (source.size() == 0) throw InputError(source.name(), "the file is empty");
    const ByteSpan start = bytes.view(0, std::min<uint64_t>(source.size(), extendedHeaderBytes));
    if (!asText(start).starts_with("LASF")) {
        throw InputError(source.name(), "it is not a LAS or LAZ file: it does not start with \"LASF\"");
    }
    if (start.size() < baseHeaderBytes) throw InputError(source.name(), "the file is cut off in its header");
    const unsigned major = start[24];
    const unsigned minor = start[25];
    if (major != 1 || minor > 5) {
        throw InputError(source.name(), fmt::format("LAS version {}.{} is not known", major, minor));
    }
    const size_t claimedBytes = loadLittle<uint16_t>(&start[94]);
    if (claimedBytes < baseHeaderBytes) throw InputError(source.name(), "its header is damaged");
    const size_t versionBytes = minor >= 4 ? extendedHeaderBytes : minor == 3 ? waveformHeaderBytes : baseHeaderBytes;
    const ByteSpan known = start.first(std::min({start.size(), claimedBytes, versionBytes}));
    Bytes header(extendedHeaderBytes);
    std::ranges::copy(known, header.begin());
    return header;
}

RecordLayout layoutOf(const Bytes& header, const std::string& name) {
    const RecordLayout layout{.format = header[104] & 0x3FU,
                              .bytes = loadLittle<uint16_t>(&header[105]),
                              .scale = loadLittle<glm::dvec3>(&header[131]),
                              .offset = loadLittle<glm::dvec3>(&header[155])};
    if (layout.format > RecordLayout::lastFormat) {
        throw InputError(name, fmt::format("point format {} is not known", layout.format));
    }
    if (layout.bytes < layout.standardBytes()) {
        throw InputError(name, fmt::format("its records of {} bytes are too short for point format {}", layout.bytes,
                                           layout.format));
    }
    const glm::dvec3 reach = glm::abs(layout.scale) * 0x1p31 + glm::abs(layout.offset);
    if (!(reach.x + reach.y + reach.z < RecordLayout::maxCoordinate) || layout.scale.x == 0 || layout.scale.y == 0) {
        throw InputError(name, "the scale or offset in its header is not a usable number");
    }
    return layout;
}

void readClaims(LasFile& file, const Bytes& header) {
    const uint64_t shortCount = loadLittle<uint32_t>(&header[107]);
    const auto longCount = loadLittle<uint64_t>(&header[247]);
    const bool shortOverflowed = longCount > UINT32_MAX && (shortCount == (longCount & UINT32_MAX));
    file.claimedPoints = shortCount == 0 || shortOverflowed ? longCount : shortCount;
    if (longCount != 0 && longCount != file.claimedPoints) {
        file.warnings.push_back(fmt::format("The header gives two point counts, {} and {}.", shortCount, longCount));
    }
    for (int axis = 0; axis < 3; ++axis) {
        file.claimedBounds.max[axis] = loadLittle<double>(&header[179 + 16 * axis]);
        file.claimedBounds.min[axis] = loadLittle<double>(&header[187 + 16 * axis]);
    }
}

}  // namespace

CloudHeader LasFile::cloudHeader(uint64_t expectedPoints) const {
    const char* kind = !compressed ? "LAS" : copcRecord.empty() ? "LAZ" : "COPC, LAZ";
    return {.format = fmt::format("{} 1.{}, point format {}", kind, minorVersion, layout.format),
            .expectedPoints = expectedPoints,
            .hasColour = layout.colourAt() != 0,
            .hasIntensity = true,
            .hasClasses = true,
            .crs = crs};
}

bool LasFile::headerBoundsContain(const geo::Box& box) const {
    const glm::dvec3 slack = 1.5 * glm::abs(layout.scale);
    return glm::all(glm::greaterThanEqual(box.min, claimedBounds.min - slack)) &&
           glm::all(glm::lessThanEqual(box.max, claimedBounds.max + slack));
}

std::vector<std::string> LasFile::warningsAfterReading(uint64_t foundPoints, const geo::Box& foundExtent) const {
    std::vector<std::string> all = warnings;
    if (foundPoints > claimedPoints) {
        all.push_back(fmt::format("The header counts {} points, but {} were found.", claimedPoints, foundPoints));
    } else if (foundPoints < claimedPoints) {
        all.push_back(
            fmt::format("Only {} of the {} points that the header counts could be read: the file is cut off "
                        "or damaged.",
                        foundPoints, claimedPoints));
    }
    if (!foundExtent.empty() && !headerBoundsContain(foundExtent)) {
        all.emplace_back("The bounds in the header do not hold all of the points, so they were measured again.");
    }
    return all;
}

LasFile readLasFile(std::shared_ptr<const ByteSource> source) {
    ReadAhead bytes(*source);
    const Bytes header = readHeader(*source, bytes);
    const uint64_t size = source->size();
    LasFile file{.source = source,
                 .minorVersion = header[25],
                 .compressed = (header[104] & 0xC0U) != 0,
                 .layout = layoutOf(header, source->name()),
                 .pointsStart = loadLittle<uint32_t>(&header[96]),
                 .pointsEnd = size};
    const uint64_t headerBytes = loadLittle<uint16_t>(&header[94]);
    if (file.pointsStart < headerBytes) throw InputError(source->name(), "its points would start inside its header");
    if (file.pointsStart > size) {
        throw InputError(source->name(), "its points would start past its end: the file is cut off or damaged");
    }
    readClaims(file, header);

    const VlrList before{headerBytes, file.pointsStart, loadLittle<uint32_t>(&header[100]), false};
    const VlrList after{loadLittle<uint64_t>(&header[235]), size, loadLittle<uint32_t>(&header[243]), true};
    const bool hasAfter = after.count > 0 && after.start >= file.pointsStart;
    const bool beforeWhole = readRecords(file, bytes, before);
    const bool afterWhole = !hasAfter || readRecords(file, bytes, after);
    if (!beforeWhole || !afterWhole) {
        file.warnings.emplace_back("Some of the file's records, which may name its CRS, are missing or damaged.");
    }

    // Compressors leave a stale waveform offset behind, so it is trusted in uncompressed files only.
    const auto waveformStart = loadLittle<uint64_t>(&header[227]);
    if (!file.compressed && waveformStart > file.pointsStart) file.pointsEnd = std::min(size, waveformStart);
    if (hasAfter) file.pointsEnd = std::min(file.pointsEnd, after.start);
    return file;
}

}  // namespace geodrape::formats
