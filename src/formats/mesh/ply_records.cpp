#include "formats/mesh/ply_records.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/mesh/word_scanner.hpp"

namespace geodrape::formats {
namespace {

constexpr uint64_t maxHeaderBytes = uint64_t{1} << 20U;
constexpr double maxListLength = 1 << 22U;

std::optional<PlyType> typeNamed(std::string_view name) {
    using enum PlyType::Kind;
    struct Named {
        std::string_view name;
        std::string_view alias;
        PlyType type;
    };
    constexpr std::array<Named, 10> types{{{"char", "int8", {Signed, 1}},
                                           {"uchar", "uint8", {Unsigned, 1}},
                                           {"short", "int16", {Signed, 2}},
                                           {"ushort", "uint16", {Unsigned, 2}},
                                           {"int", "int32", {Signed, 4}},
                                           {"uint", "uint32", {Unsigned, 4}},
                                           {"long", "int64", {Signed, 8}},
                                           {"ulong", "uint64", {Unsigned, 8}},
                                           {"float", "float32", {Real, 4}},
                                           {"double", "float64", {Real, 8}}}};
    for (const Named& known : types) {
        if (name == known.name || name == known.alias) return known.type;
    }
    return std::nullopt;
}

bool parseFormat(WordScanner words, PlyHeader& header) {
    const std::string_view name = words.next();
    if (name == "binary_little_endian") header.encoding = PlyEncoding::LittleEndian;
    if (name == "binary_big_endian") header.encoding = PlyEncoding::BigEndian;
    return name == "ascii" || header.encoding != PlyEncoding::Text;
}

bool parseElement(WordScanner words, PlyHeader& header) {
    PlyElement& element = header.elements.emplace_back();
    element.name = words.next();
    const std::string_view count = words.next();
    const auto [end, error] = std::from_chars(count.data(), count.data() + count.size(), element.count);
    return error == std::errc() && end == count.data() + count.size();
}

bool parseProperty(WordScanner words, PlyHeader& header) {
    PlyProperty property;
    std::string_view typeName = words.next();
    if (typeName == "list") {
        property.lengthType = typeNamed(words.next());
        if (!property.lengthType) return false;
        typeName = words.next();
    }
    const std::optional<PlyType> type = typeNamed(typeName);
    if (!type || header.elements.empty()) return false;
    property.type = *type;
    property.name = words.rest();
    header.elements.back().properties.push_back(std::move(property));
    return true;
}

/// Lines of other kinds are comments, whether or not they say so.
bool parseHeaderLine(std::string_view line, PlyHeader& header) {
    const std::string lower = lowerCase(line);
    WordScanner words(lower);
    const std::string_view keyword = words.next();
    if (keyword == "format") return parseFormat(words, header);
    if (keyword == "element") return parseElement(words, header);
    if (keyword == "property") return parseProperty(words, header);
    if (keyword == "comment" && words.next() == "texturefile") {
        WordScanner asWritten(line);
        asWritten.next();
        asWritten.next();
        header.textureFiles.emplace_back(asWritten.rest());
    }
    return true;
}

std::optional<std::string_view> nextFilledLine(SourceCursor& cursor) {
    std::optional<std::string_view> line = cursor.line();
    while (line && WordScanner(*line).next().empty()) line = cursor.line();
    return line;
}

template <class Signed>
double integerAt(const uint8_t* at, PlyType::Kind kind) {
    return kind == PlyType::Kind::Signed ? static_cast<double>(loadLittle<Signed>(at))
                                         : static_cast<double>(loadLittle<std::make_unsigned_t<Signed>>(at));
}

double valueAt(const uint8_t* at, PlyType type, PlyEncoding encoding) {
    std::array<uint8_t, 8> reversed{};
    if (encoding == PlyEncoding::BigEndian) {
        std::reverse_copy(at, at + std::min<size_t>(type.bytes, reversed.size()), reversed.begin());
        at = reversed.data();
    }
    if (type.kind == PlyType::Kind::Real) return type.bytes == 4 ? loadLittle<float>(at) : loadLittle<double>(at);
    switch (type.bytes) {
        case 1: return integerAt<int8_t>(at, type.kind);
        case 2: return integerAt<int16_t>(at, type.kind);
        case 4: return integerAt<int32_t>(at, type.kind);
        default: return integerAt<int64_t>(at, type.kind);
    }
}

std::optional<size_t> findProperty(const PlyElement& element, std::initializer_list<std::string_view> names,
                                   bool isList) {
    for (const std::string_view name : names) {
        for (size_t index = 0; index < element.properties.size(); ++index) {
            const PlyProperty& property = element.properties[index];
            if (property.name == name && property.lengthType.has_value() == isList) return index;
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<size_t> PlyElement::findScalar(std::initializer_list<std::string_view> names) const {
    return findProperty(*this, names, false);
}

std::optional<size_t> PlyElement::findList(std::initializer_list<std::string_view> names) const {
    return findProperty(*this, names, true);
}

std::optional<size_t> PlyElement::recordBytes() const {
    size_t bytes = 0;
    for (const PlyProperty& property : properties) {
        if (property.lengthType) return std::nullopt;
        bytes += property.type.bytes;
    }
    return bytes;
}

const PlyElement* PlyHeader::find(std::string_view name) const {
    const auto found = std::ranges::find(elements, name, &PlyElement::name);
    return found == elements.end() ? nullptr : &*found;
}

PlyHeader readPlyHeader(const ByteSource& source) {
    SourceCursor cursor(source);
    const std::string& name = source.name();
    if (lowerCase(WordScanner(nextFilledLine(cursor).value_or("")).next()) != "ply") {
        throw InputError(name, "it is not a PLY file: it does not start with \"ply\"");
    }
    PlyHeader header;
    while (const std::optional<std::string_view> line = cursor.line()) {
        if (cursor.offset() > maxHeaderBytes) throw InputError(name, "its header does not end within 1 MB");
        if (lowerCase(WordScanner(*line).next()) == "end_header") {
            header.bodyOffset = cursor.offset();
            std::erase_if(header.elements,
                          [](const PlyElement& element) { return element.count == 0 || element.properties.empty(); });
            return header;
        }
        if (!parseHeaderLine(*line, header) && !cursor.lineIsUnterminated()) {
            throw InputError(name, "its header has a line that is not valid PLY: " + inQuotes(*line));
        }
    }
    throw InputError(name, "the file is cut off in its header");
}

template <class NextValue>
bool PlyRecord::fill(const PlyElement& element, NextValue nextValue) {
    values_.clear();
    starts_.assign(1, 0);
    for (const PlyProperty& property : element.properties) {
        const double length = property.lengthType ? nextValue(*property.lengthType).value_or(-1) : 1;
        if (!(length >= 0 && length <= maxListLength)) return false;
        for (auto left = static_cast<uint32_t>(length); left > 0; --left) {
            const std::optional<double> value = nextValue(property.type);
            if (!value) return false;
            values_.push_back(*value);
        }
        starts_.push_back(values_.size());
    }
    return true;
}

PlyRecord::Outcome PlyRecord::read(SourceCursor& cursor, PlyEncoding encoding, const PlyElement& element) {
    if (encoding != PlyEncoding::Text) {
        const bool whole = fill(element, [&](PlyType type) {
            const uint8_t* at = cursor.take(type.bytes);
            return at ? std::optional(valueAt(at, type, encoding)) : std::nullopt;
        });
        return whole ? Outcome::Complete : Outcome::CutOff;
    }
    const std::optional<std::string_view> line = nextFilledLine(cursor);
    if (!line) return Outcome::CutOff;
    WordScanner words(*line);
    if (fill(element, [&](PlyType) { return words.number(); })) return Outcome::Complete;
    return cursor.lineIsUnterminated() ? Outcome::CutOff : Outcome::Malformed;
}

uint64_t skipPlyRecords(SourceCursor& cursor, PlyEncoding encoding, const PlyElement& element, uint64_t count) {
    PlyRecord record;
    const auto skipOne = [&] {
        return encoding == PlyEncoding::Text ? nextFilledLine(cursor).has_value()
                                             : record.read(cursor, encoding, element) == PlyRecord::Outcome::Complete;
    };
    uint64_t skipped = 0;
    while (skipped < count && skipOne()) ++skipped;
    return skipped;
}

}  // namespace geodrape::formats
