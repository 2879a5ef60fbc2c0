#include "vectors/view/track.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace geodrape::vectors {

Track::Track(std::span<const glm::dvec2> points) : points_{{points.front(), 0}} {
    for (const glm::dvec2& point : points) {
        const glm::dvec3 last = points_.back();
        const double stepM = glm::distance(glm::dvec2(last), point) * mapWidthM((last.y + point.y) / 2);
        if (stepM > 0) points_.emplace_back(point, last.z + stepM);
    }
}

glm::dvec2 Track::placeAt(double alongM) const {
    if (alongM <= 0) return points_.front();
    if (alongM >= lengthM()) return points_.back();
    const auto to = std::ranges::lower_bound(points_, alongM, {}, [](const glm::dvec3& point) { return point.z; });
    return glm::mix(to[-1], *to, (alongM - to[-1].z) / (to->z - to[-1].z));
}

double Track::headingDeg(double alongM, double reachM) const {
    // The mean of some places on either side, which a jittery track moves less than any one.
    constexpr int samples = 8;
    glm::dvec2 step(0);
    for (int i = 1; i <= samples; ++i) {
        const double offsetM = reachM * i / samples;
        step += placeAt(alongM + 2 * offsetM) - placeAt(alongM - offsetM);
    }
    return geo::toDegrees(std::atan2(step.x, -step.y));
}

std::vector<glm::dvec2> featurePolyline(const FeatureSet& features, const FeatureSet::Entry& entry) {
    const formats::FeatureTable& table = features.tables()[entry.table];
    const Rect square = squareOf(features.tile());
    std::vector<glm::dvec2> course;
    for (const formats::FeatureTable::Part& part : table.parts(entry.feature)) {
        for (const glm::dvec2& point : table.points(part)) course.push_back(square.min + point * square.size());
        if (table.shape(entry.feature) != formats::Shape::Area) continue;
        course.push_back(course.front());
        break;
    }
    return course;
}

const FeatureSet::Entry* findLongestLine(const FeatureSet& features) {
    const FeatureSet::Entry* longest = nullptr;
    double longestM = -1;
    for (const FeatureSet::Entry& entry : features.entries()) {
        if (features.tables()[entry.table].shape(entry.feature) != formats::Shape::Line) continue;
        const double lengthM = Track(featurePolyline(features, entry)).lengthM();
        if (lengthM > longestM) std::tie(longest, longestM) = std::pair(&entry, lengthM);
    }
    return longest;
}

}  // namespace geodrape::vectors
