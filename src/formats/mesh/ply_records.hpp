#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/mesh/source_cursor.hpp"

namespace geodrape {

enum class PlyEncoding { Text, LittleEndian, BigEndian };

struct PlyType {
    enum class Kind { Signed, Unsigned, Real };
    Kind kind = Kind::Unsigned;
    unsigned bytes = 1;
};

struct PlyProperty {
    /// In lower case.
    std::string name;
    PlyType type;
    /// Lists only: the type of their length.
    std::optional<PlyType> lengthType;
};

struct PlyElement {
    /// In lower case.
    std::string name;
    /// As the header claims.
    uint64_t count = 0;
    std::vector<PlyProperty> properties;

    /// The place of the first of these that it has.
    std::optional<size_t> findScalar(std::initializer_list<std::string_view> names) const;
    std::optional<size_t> findList(std::initializer_list<std::string_view> names) const;
    /// Of a binary record, unless it has lists.
    std::optional<size_t> recordBytes() const;
};

struct PlyHeader {
    PlyEncoding encoding = PlyEncoding::Text;
    /// Those that have records, in the order of the file.
    std::vector<PlyElement> elements;
    std::vector<std::string> textureFiles;
    uint64_t bodyOffset = 0;

    /// For people: "PLY, binary".
    std::string format() const { return encoding == PlyEncoding::Text ? "PLY, text" : "PLY, binary"; }
    const PlyElement* find(std::string_view name) const;
};

/// Throws InputError.
PlyHeader readPlyHeader(const ByteSource& source);

/// The values of one vertex, face or other element, by the place of their property.
class PlyRecord {
public:
    enum class Outcome {
        Whole,
        /// A line that does not hold what the header says. The cursor is past it.
        Malformed,
        /// The file ends before the record does.
        CutOff,
    };

    Outcome read(SourceCursor& cursor, PlyEncoding encoding, const PlyElement& element);

    double scalar(size_t property) const { return values_[starts_[property]]; }
    std::span<const double> list(size_t property) const {
        return std::span(values_).subspan(starts_[property], starts_[property + 1] - starts_[property]);
    }

private:
    template <class NextValue>
    bool fill(const PlyElement& element, NextValue nextValue);

    std::vector<double> values_;
    std::vector<size_t> starts_;
};

/// Passes over up to `count` records, and returns how many the file had.
uint64_t skipPlyRecords(SourceCursor& cursor, PlyEncoding encoding, const PlyElement& element, uint64_t count);

}  // namespace geodrape
