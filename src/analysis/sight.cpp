#include "analysis/tools.hpp"

namespace geodrape::analysis {

void answerSight(const Measurement& /*asked*/, World& world, Progress& /*progress*/, Answer& answer) {
    const Ray ray = Ray::between(geo::toEcef(answer.points[0]), geo::toEcef(answer.points[1]));
    const LineOfSight lineOfSight = world.cast(ray);
    if (lineOfSight.hit) answer.hit = geo::toGeodetic(*lineOfSight.hit);
    const Figure::Value hit =
        answer.hit ? std::vector{answer.hit->latDeg, answer.hit->lonDeg, answer.hit->heightM} : Figure::Value();
    answer.figures = {{"visible", "Visible", !lineOfSight.hit},
                      {"hit", "Blocked at", hit, Figure::Unit::Degrees},
                      {"length", "Length", ray.lengthM, Figure::Unit::Length}};
    if (lineOfSight.tally.coveredShare() == 0 && lineOfSight.lackedData) {
        answer.notes.emplace_back("The way has no heights, so sea level stands in.");
    } else {
        world.describe(lineOfSight.tally, {"the way", "is taken to be at sea level"}, answer);
    }
}

}  // namespace geodrape::analysis
