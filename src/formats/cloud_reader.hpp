#pragma once

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>
#include <optional>
#include <string>
#include <vector>

namespace geodrape::formats {

/// One point of a cloud, in its file's own coordinates.
struct FilePoint {
    /// Finite; x is the easting or longitude.
    glm::dvec3 position{0};
    /// RGB as stored. Whether the values are 8-bit or 16-bit is decided later, over the whole file.
    std::array<uint16_t, 3> colour{};
    uint16_t intensity = 0;
    uint8_t classification = 0;
    bool withheld = false;
};

/// What a table's column names imply about its coordinates, as in "Latitude" or "Ellipsoidal height (ft)".
struct ColumnHints {
    /// Whether x and y are named longitude and latitude.
    bool degrees = false;
    /// Metres in one unit of x and y, and of z.
    std::optional<double> horizontalUnitM;
    std::optional<double> zUnitM;
    /// Whether z is named as an ellipsoidal height.
    bool overEllipsoid = false;

    bool operator==(const ColumnHints&) const = default;
};

/// A file's CRS metadata as stored, not yet interpreted.
struct CrsRecords {
    /// WKT definitions, the most trusted first.
    std::vector<std::string> wkt;
    /// The GeoTIFF GeoKeyDirectory, GeoDoubleParams and GeoAsciiParams records.
    std::vector<uint16_t> geoKeys;
    std::vector<double> geoDoubles;
    std::string geoText;
    ColumnHints columns;

    bool operator==(const CrsRecords&) const = default;
};

/// What is known of a point cloud before its points are read.
struct CloudHeader {
    /// The format's name for display, such as "LAZ 1.4, point format 7".
    std::string format;
    /// An estimate, for progress and planning only. It is plausible for the file's size, but need not be right.
    uint64_t expectedPoints = 0;
    bool hasColour = false;
    bool hasIntensity = false;
    bool hasClasses = false;
    CrsRecords crs;
};

/// Reads a point cloud file in blocks (batches of consecutive points). Blocks may be read in any order, repeatedly, and
/// from many threads at once.
class CloudReader {
public:
    virtual ~CloudReader() = default;

    virtual const CloudHeader& header() const = 0;
    virtual size_t blockCount() const = 0;
    /// Replaces `points` with those of the block, typically some tens of thousands. Throws InputError.
    virtual void readBlock(size_t block, std::vector<FilePoint>& points) const = 0;
    /// Warnings for the user, without the file's name. Complete once every block has been read.
    virtual std::vector<std::string> warnings() const = 0;
};

}  // namespace geodrape::formats
