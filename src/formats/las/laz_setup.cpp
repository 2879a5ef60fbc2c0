#include "formats/las/laz_setup.hpp"

#include <fmt/format.h>

#include "base/error.hpp"

namespace geodrape::formats {
namespace {

constexpr size_t itemListAt = 34;
constexpr size_t itemEntryBytes = 6;
/// Each extra byte has a model of its own in a pointwise stream.
constexpr size_t maxPointwiseExtraBytes = 4096;

/// A LAZ item: a group of a point record's fields, as the LASzip record must list it.
struct LazItem {
    uint16_t type;
    size_t bytes;
    size_t layers;
    unsigned LazSetup::* version;
};

std::vector<LazItem> lazItemsOf(const RecordLayout& layout) {
    const unsigned format = layout.format;
    const size_t extraBytes = layout.bytes - layout.standardBytes();
    std::vector<LazItem> items;
    if (layout.extended()) {
        items.push_back({10, 30, 9, &LazSetup::pointVersion});
        if (format == 7) items.push_back({11, 6, 1, &LazSetup::colourVersion});
        if (format == 8 || format == 10) items.push_back({12, 8, 2, &LazSetup::colourVersion});
        if (format >= 9) items.push_back({13, 29, 1, &LazSetup::waveVersion});
        if (extraBytes > 0) items.push_back({14, extraBytes, extraBytes, &LazSetup::extraVersion});
    } else {
        items.push_back({6, 20, 0, &LazSetup::pointVersion});
        if (format != 0 && format != 2) items.push_back({7, 8, 0, &LazSetup::timeVersion});
        if (layout.colourAt() != 0) items.push_back({8, 6, 0, &LazSetup::colourVersion});
        if (format >= 4) items.push_back({9, 29, 0, &LazSetup::waveVersion});
        if (extraBytes > 0) items.push_back({0, extraBytes, 0, &LazSetup::extraVersion});
    }
    return items;
}

[[noreturn]] void refuseMismatch(const LasFile& file) {
    throw InputError(file.source->name(),
                     fmt::format("its LAZ compression record does not fit point format {}", file.layout.format));
}

void readLazItems(const LasFile& file, LazSetup& setup) {
    const Bytes& record = file.lazRecord;
    const std::vector<LazItem> items = lazItemsOf(file.layout);
    if (loadLittle<uint16_t>(&record[itemListAt - 2]) != items.size()) refuseMismatch(file);
    if (record.size() < itemListAt + items.size() * itemEntryBytes) refuseMismatch(file);
    const auto [oldest, newest] = file.layout.extended() ? std::pair(2, 4) : std::pair(1, 2);
    for (size_t i = 0; i < items.size(); ++i) {
        const auto [type, bytes, version] =
            loadLittle<std::array<uint16_t, 3>>(&record[itemListAt + i * itemEntryBytes]);
        if (type != items[i].type || bytes != items[i].bytes) refuseMismatch(file);
        if (version < oldest || version > newest) {
            throw InputError(file.source->name(), fmt::format("version {} of LAZ item {} is not known", version, type));
        }
        setup.*items[i].version = version;
        setup.layerCount += items[i].layers;
    }
}

}  // namespace

LazSetup readLazSetup(const LasFile& file) {
    const std::string& name = file.source->name();
    const Bytes& record = file.lazRecord;
    if (record.size() < itemListAt)
        throw InputError(name, "it is compressed, but its LAZ record is missing or damaged");
    const auto compressor = loadLittle<uint16_t>(&record[0]);
    const auto coder = loadLittle<uint16_t>(&record[2]);
    if (compressor < 1 || compressor > 3 || coder != 0) {
        throw InputError(name, fmt::format("LAZ compressor {} with coder {} is not known", compressor, coder));
    }
    if ((compressor == 3) != file.layout.extended()) refuseMismatch(file);

    const auto chunkPoints = loadLittle<uint32_t>(&record[12]);
    LazSetup setup{.scheme = static_cast<LazSetup::Scheme>(compressor - 1),
                   .layout = file.layout,
                   .chunkPoints = compressor == 1 || chunkPoints == UINT32_MAX ? 0 : chunkPoints,
                   .extraBytes = file.layout.bytes - file.layout.standardBytes()};
    if (setup.scheme != LazSetup::Scheme::Layered && setup.extraBytes > maxPointwiseExtraBytes) {
        throw InputError(name, fmt::format("its points have more than {} extra bytes", maxPointwiseExtraBytes));
    }
    readLazItems(file, setup);
    return setup;
}

}  // namespace geodrape::formats
