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
    /// The brush's radius, or for Grade its half-width about the line. The effect fades out over the outer half.
    double radiusM = 20;
    /// How far one Dab raises or lowers the ground. For RemoveSpikes, the least height that counts as a spike.
    double amountM = 1;
    /// The widest that the edit's cells may be. If 0, it follows from the terrain's resolution and the radius.
    double cellM = 0;
};

/// One application of a brush. A stroke is a series of them.
struct Dab {
    Brush brush;
    geo::Geodetic at;
    /// Where the stroke began: the level to flatten to, or the other end of Grade's ramp.
    geo::Geodetic start;
};

/// Returns the terrain's edits with this dab added. Clouds and meshes are ignored. Throws InputError or Cancelled.
std::shared_ptr<const terrain::DeltaGrid> sculpt(const Dab& dab, World& world);

}  // namespace geodrape::analysis
