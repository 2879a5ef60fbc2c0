#pragma once

#include <optional>
#include <string>
#include <vector>

namespace geodrape {

/// How a file's datum is taken to WGS84, for the user.
struct DatumShift {
    /// The EPSG names of its steps. Empty for a file in WGS84, and where no shift is known.
    std::string operation;
    /// As EPSG rates it, summed over the steps. Zero for a file in WGS84; empty if it is not rated.
    std::optional<double> accuracyM;
    /// The grid files of a more accurate operation, which are not installed.
    std::vector<std::string> missingGrids;
    /// Sentences that say all this, and how well the file agrees with the site's datum.
    std::vector<std::string> notes;
};

}  // namespace geodrape
