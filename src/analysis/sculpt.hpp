#pragma once

#include <memory>

#include "geo/wgs84.hpp"

namespace geodrape::terrain {
class DeltaGrid;
}  // namespace geodrape::terrain

namespace geodrape::analysis {

class World;

/// The settings of the terrain editing brush.
struct Brush {
    enum class Tool { Raise, Lower, Smooth, Flatten, RemoveSpikes, Grade };

    Tool tool = Tool::Raise;
    /// A grade reaches this far on either side of its line. The outer half of the radius fades out.
    double radiusM = 20;
    /// What one dab raises or lowers, and the least height of a spike.
    double amountM = 1;
    /// The widest that the edit's cells may be. 0 follows the sources and the radius.
    double cellM = 0;
};

/// One application of a brush. A stroke is a series of them.
struct Dab {
    Brush brush;
    geo::Geodetic at;
    /// Where the stroke began: the level to flatten to, or a grade's other end.
    geo::Geodetic start;
};

/// Returns the terrain's edits with this dab added. Clouds and meshes are ignored. Throws InputError or Cancelled.
std::shared_ptr<const terrain::DeltaGrid> sculpt(const Dab& dab, World& world);

}  // namespace geodrape::analysis
