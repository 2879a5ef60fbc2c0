#include "formats/mesh/mtl.hpp"

#include "base/text.hpp"
#include "formats/mesh/source_cursor.hpp"
#include "formats/mesh/vertex_values.hpp"
#include "formats/mesh/word_scanner.hpp"
#include "formats/table/text_decoding.hpp"

namespace geodrape::formats {
namespace {

/// Skips the options of a map statement. The rest is the file's name, which may hold spaces.
std::string_view textureFileOf(WordScanner words) {
    for (WordScanner after = words;; words = after) {
        const std::string option = lowerCase(after.next());
        if (option == "-o" || option == "-s" || option == "-t" || option == "-mm") {
            for (int count = 0; count < 3 && after.number();) ++count;
        } else if (option == "-blendu" || option == "-blendv" || option == "-bm" || option == "-boost" ||
                   option == "-cc" || option == "-clamp" || option == "-colorspace" || option == "-imfchan" ||
                   option == "-texres" || option == "-type") {
            after.next();
        } else {
            return words.rest();
        }
    }
}

/// One number stands for a grey.
std::optional<Rgba> colourOf(WordScanner words) {
    const std::optional<double> red = words.number();
    if (!red) return std::nullopt;
    const double green = words.number().value_or(*red);
    const glm::vec3 colour(*red, green, words.number().value_or(green));
    return toRgba(std::span(&colour, 1), false).front();
}

std::string comparable(std::string_view name) {
    return lowerCase(decodeText(asBytes(name), {}));
}

}  // namespace

void MtlLibrary::read(const ByteSource& file) {
    const std::shared_ptr<const ByteSource> source = transcodedIfWide(borrowed(file));
    SourceCursor cursor(*source);
    MtlMaterial* material = nullptr;
    while (const std::optional<std::string_view> line = cursor.line()) {
        WordScanner words(*line);
        const std::string keyword = lowerCase(words.next());
        if (keyword == "newmtl") {
            material = &materials_[std::string(words.rest())];
            *material = {.definedIn = file.name()};
            byLowerCase_[comparable(words.rest())] = material;
        } else if (material && keyword == "kd") {
            material->colour = colourOf(words).value_or(material->colour);
        } else if (material && keyword == "map_kd") {
            material->textureFile = textureFileOf(words);
        }
    }
}

const MtlMaterial* MtlLibrary::find(const std::string& name) const {
    if (const auto exact = materials_.find(name); exact != materials_.end()) return &exact->second;
    const auto alike = byLowerCase_.find(comparable(name));
    return alike == byLowerCase_.end() ? nullptr : alike->second;
}

}  // namespace geodrape::formats
