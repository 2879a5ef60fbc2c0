#pragma once

#include <map>
#include <optional>

#include "formats/cloud_reader.hpp"
#include "geo/crs.hpp"

namespace geodrape::formats {

/// The GeoTIFF keys of a LAS or TIFF file. Keys that point outside their records are left out.
class GeoKeys {
public:
    explicit GeoKeys(const CrsRecords& records);

    /// The horizontal CRS; empty if the keys name none. Throws InputError if they name one that cannot be used. Each
    /// repair or guess is added to `notes`, as a sentence with no full stop.
    std::optional<geo::Crs> horizontal(std::vector<std::string>& notes) const;
    geo::VerticalAxis vertical() const;
    /// Metres in one unit of x and y, which the keys may give even where they name no system.
    std::optional<double> linearUnitM() const;

private:
    /// A key's code. Empty if the key is absent, "undefined" or "user-defined".
    std::optional<int> code(uint16_t key) const;
    std::optional<double> number(uint16_t key) const;
    std::optional<double> firstNumber(std::initializer_list<uint16_t> keys) const;
    std::string citation() const;

    geo::Crs registeredProjection(int epsgCode, std::vector<std::string>& notes) const;
    geo::Crs userDefinedProjection(std::vector<std::string>& notes) const;
    std::string projectionParameters(double falseOriginUnitM) const;
    std::string ellipsoidParameters() const;
    geo::Crs parseWithKeyedDatum(const std::string& definition) const;

    std::map<uint16_t, uint16_t> codes_;
    std::map<uint16_t, std::vector<double>> numbers_;
    std::map<uint16_t, std::string> texts_;
};

}  // namespace geodrape::formats
