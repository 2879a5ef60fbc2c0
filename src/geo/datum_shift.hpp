#pragma once

#include <optional>
#include <string>
#include <vector>

namespace geodrape::geo {

/// A description, for the user, of the datum transformation from a file's CRS to WGS84.
struct DatumShift {
    /// The EPSG names of its steps. Empty for a file in WGS84, and where no shift is known.
    std::string operation;
    /// EPSG's stated accuracy, summed over the steps. Zero for a file in WGS84; empty if none is stated.
    std::optional<double> accuracyM;
    /// The grid files of a more accurate operation, which are not installed.
    std::vector<std::string> missingGrids;
    /// The same facts as sentences, with how well the file agrees with the datum that all layers share (see Site).
    std::vector<std::string> notes;
};

}  // namespace geodrape::geo
