#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/mesh/source_cursor.hpp"

namespace geodrape::formats {

enum class PlyEncoding { Text, LittleEndian, BigEndian };

/// A numeric type of PLY, such as uchar or float.
struct PlyType {
    enum class Kind { Signed, Unsigned, Real };
    Kind kind = Kind::Unsigned;
    unsigned bytes = 1;
};

/// One field of an element's records: a scalar or a list.
struct PlyProperty {
    /// In lower case.
    std::string name;
    PlyType type;
    /// For a list, the type of its length prefix. Empty for a scalar.
    std::optional<PlyType> lengthType;
};

/// A section of a PLY file, such as "vertex" or "face": a number of records with the same properties.
struct PlyElement {
    /// In lower case.
    std::string name;
    /// The number of records that the header claims.
    uint64_t count = 0;
    std::vector<PlyProperty> properties;

    /// The index of the property with the first of these names that exists.
    std::optional<size_t> findScalar(std::initializer_list<std::string_view> names) const;
    std::optional<size_t> findList(std::initializer_list<std::string_view> names) const;
    /// The size of a binary record. Empty if it has lists, whose size varies.
    std::optional<size_t> recordBytes() const;
};

struct PlyHeader {
    PlyEncoding encoding = PlyEncoding::Text;
    /// The elements that have records, in the order of the file.
    std::vector<PlyElement> elements;
    std::vector<std::string> textureFiles;
    uint64_t bodyOffset = 0;

    /// The format's name for display.
    std::string format() const { return encoding == PlyEncoding::Text ? "PLY, text" : "PLY, binary"; }
    const PlyElement* find(std::string_view name) const;
};

/// Throws InputError.
PlyHeader readPlyHeader(const ByteSource& source);

/// The values of one vertex, face or other record, looked up by the index of their property.
class PlyRecord {
public:
    enum class Outcome {
        Complete,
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

/// Skips up to `count` records, and returns how many the file had.
uint64_t skipPlyRecords(SourceCursor& cursor, PlyEncoding encoding, const PlyElement& element, uint64_t count);

}  // namespace geodrape::formats
