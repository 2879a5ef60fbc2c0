#include <fmt/core.h>

#include "analysis/tools.hpp"

namespace geodrape::analysis {

void answerPoint(const Measurement& asked, World& world, Progress& /*progress*/, Answer& answer) {
    const geo::Geodetic& point = asked.points.front();
    const PickedPoint picked = !asked.onSurface && !std::isnan(point.heightM) ? PickedPoint{point} : world.pick(point);
    answer.points = {picked.place};
    if (picked.surface) {
        SourceTally tally;
        tally.add(*picked.surface);
        world.describe(tally, singlePlaces, answer);
    }
    answer.figures = {{"lat", "Latitude", picked.place.latDeg, Figure::Unit::Degrees},
                      {"lon", "Longitude", picked.place.lonDeg, Figure::Unit::Degrees},
                      {"height", "Height", picked.place.heightM, Figure::Unit::Length}};
    if (picked.model == nullptr) return;
    const glm::dvec3& own = picked.facts->coordinates;
    answer.figures.push_back({"file", "File", picked.model->name});
    if (!picked.model->crs.empty()) answer.figures.push_back({"crs", "System", picked.model->crs});
    answer.figures.push_back({"coordinates", "In the file", std::vector{own.x, own.y, own.z}});
    if (picked.factsDistanceM > 0.001)
        answer.figures.push_back({"point_distance", "To that point", picked.factsDistanceM, Figure::Unit::Length});
    if (const std::optional<models::PointAttributes>& look = picked.facts->attributes) {
        answer.figures.insert(
            answer.figures.end(),
            {{"class", "Class", static_cast<double>(look->classification)},
             {"intensity", "Intensity", static_cast<double>(look->intensity)},
             {"color", "Colour",
              fmt::format("#{:02x}{:02x}{:02x}", look->colour[0], look->colour[1], look->colour[2])}});
    }
}

}  // namespace geodrape::analysis
