#pragma once

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <vector>

namespace geodrape {

/// A point as its file holds it.
struct FilePoint {
    /// Finite; x is the easting or longitude.
    glm::dvec3 position{0};
    /// As stored: whether these are 8- or 16-bit values is decided over the whole file.
    std::array<uint16_t, 3> colour{};
    uint16_t intensity = 0;
    uint8_t classification = 0;
    bool withheld = false;
};

/// What the names of a table's columns say, as in "Latitude" or "Ellipsoidal height (ft)".
struct ColumnHints {
    /// Whether x and y are named longitude and latitude.
    bool degrees = false;
    /// Metres in one unit of x and y, and of z.
    std::optional<double> flatUnitM;
    std::optional<double> zUnitM;
    bool overEllipsoid = false;

    bool operator==(const ColumnHints&) const = default;
};

/// What a file says of its coordinate system, not yet interpreted.
struct CrsRecords {
    /// The most trusted first.
    std::vector<std::string> wkt;
    /// The three GeoTIFF key records.
    std::vector<uint16_t> geoKeys;
    std::vector<double> geoDoubles;
    std::string geoText;
    ColumnHints columns;

    bool operator==(const CrsRecords&) const = default;
};

struct CloudHeader {
    /// For people: "LAZ 1.4, point format 7".
    std::string format;
    /// For progress and planning only. It is plausible for the file's size, but need not be right.
    uint64_t expectedPoints = 0;
    bool hasColour = false;
    bool hasIntensity = false;
    bool hasClasses = false;
    CrsRecords crs;
};

/// A cloud as a row of blocks, which can be read in any order, again and again, and from many threads at once.
class CloudReader {
public:
    virtual ~CloudReader() = default;

    virtual const CloudHeader& header() const = 0;
    virtual size_t blockCount() const = 0;
    /// Replaces `points` with the block's, typically some tens of thousands. Throws InputError.
    virtual void readBlock(size_t block, std::vector<FilePoint>& points) const = 0;
    /// Sentences, without the file's name. Complete once every block has been read.
    virtual std::vector<std::string> warnings() const = 0;
};

}  // namespace geodrape
