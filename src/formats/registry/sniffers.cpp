#include "formats/registry/sniffers.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "base/text.hpp"
#include "formats/mesh/stl.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/table_layout.hpp"
#include "formats/tiles/tile_metadata.hpp"

namespace geodrape::formats {
namespace {

/// Every line counts, since a table may have a point that is named V.
bool hasOnlyObjLines(std::string_view text) {
    constexpr auto keywords =
        std::to_array<std::string_view>({"", "v", "vt", "vn", "f", "l", "o", "g", "s", "mtllib", "usemtl"});
    std::vector<std::string_view> lines = split(text, '\n');
    // The last may be cut short.
    if (lines.size() > 1) lines.pop_back();
    const auto keywordOf = [](std::string_view line) {
        return trimmed(line).substr(0, trimmed(line).find_first_of(" \t#"));
    };
    return std::ranges::count(lines, std::string_view("v"), keywordOf) > 0 &&
           std::ranges::all_of(
               lines, [&](std::string_view line) { return std::ranges::count(keywords, keywordOf(line)) > 0; });
}

}  // namespace

Match sniffTable(const FileStart& start) {
    if (!start.isText()) return Match::No;
    return looksLikeTable(start.text) ? Match::Likely : Match::Possible;
}

Match sniffObj(const FileStart& start) {
    if (hasOnlyObjLines(start.text)) return Match::Certain;
    const bool hasVertex = WordScanner(start.text).next() == "v" || start.has("\nv ");
    return hasVertex && start.isText() ? Match::Likely : Match::Possible;
}

Match sniffPly(const FileStart& start) {
    return start.text.starts_with("ply") && start.has("format") ? Match::Certain : Match::No;
}

Match sniffStl(const FileStart& start) {
    if (isWholeBinaryStl(start.bytes, start.fileBytes)) return Match::Certain;
    if (start.text.starts_with("solid") && start.has("facet normal")) return Match::Certain;
    return WordScanner(start.text).next() == "solid" ? Match::Likely : Match::Possible;
}

Match sniffGltf(const FileStart& start) {
    if (!start.text.starts_with('{')) return Match::Possible;
    // A 3D Tiles tileset has an asset too.
    return start.has("\"asset\"") && !start.has("\"geometricerror\"") ? Match::Certain : Match::Likely;
}

Match sniffWebp(const FileStart& start) {
    const std::string_view head = asText(start.bytes);
    return head.size() >= 12 && head.starts_with("RIFF") && head.substr(8, 4) == "WEBP" ? Match::Certain : Match::No;
}

Match sniffTileJson(const FileStart& start) {
    const std::string_view head = asText(start.bytes).substr(0, 4096);
    const auto says = [&](std::string_view key) { return head.find(key) != std::string_view::npos; };
    return isJsonObject(start.bytes) && (says("\"tilejson\"") || says("\"tiles\"")) ? Match::Certain : Match::No;
}

}  // namespace geodrape::formats
