#include "vectors/view/ground_perspective.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "vectors/feature_set.hpp"
#include "vectors/view/ground_outline.hpp"

namespace geodrape::vectors {
namespace {

/// The size limit of one band. Every driver's textures can hold three such bands.
constexpr glm::dvec2 longestSides{8192, 4800};
constexpr double marginTexels = 3;

/// A candidate projection for a band: w is 1 at the nearest ground, and grows by `taper` per map width ahead.
struct BandFit {
    double nearest = 0;
    double taper = 0;
    Rect bounds;
    glm::dvec2 texels{0};
};

BandFit tryTaper(const GroundOutline& ground, double nearest, double taper) {
    BandFit fit{nearest, taper};
    for (const glm::dvec2& point : ground.hull) {
        fit.bounds.include(glm::dvec2(point.x, point.y - nearest) / (1 + taper * (point.y - nearest)));
    }
    // A mean of fourth powers favours the parts of the picture that need most texels, unless they are very small.
    glm::dvec2 sum(0);
    double weight = 1e-30;
    for (const GroundOutline::Sample& sample : ground.samples) {
        const double w = 1 + taper * std::max(sample.at.y - nearest, 0.0);
        const glm::dvec2 across = sample.toPx[0] * w;
        const glm::dvec2 along = (sample.toPx[0] * (sample.at.x * taper) + sample.toPx[1] * w) * w;
        const glm::dvec2 squares(glm::dot(across, across), glm::dot(along, along));
        sum += squares * squares * sample.areaPx;
        weight += sample.areaPx;
    }
    // With no samples, only a peak that they missed can be visible, so a small buffer does.
    fit.texels = ground.samples.empty() ? glm::dvec2(256, 64)
                                        : glm::max(glm::sqrt(glm::sqrt(sum / weight)) * fit.bounds.size(), 1.0);
    return fit;
}

/// Level ground is best served by the camera's own perspective, and slopes that face the eye by a weaker one.
BandFit findBest(const GroundOutline& ground) {
    const Rect extent = Rect::around(ground.hull);
    const double nearest = extent.min.y;
    const double depth = extent.size().y;
    const auto at = [&](double strength) { return tryTaper(ground, nearest, std::expm1(strength) / depth); };
    const auto costAt = [&](double strength) {
        const BandFit fit = at(strength);
        return fit.texels.x * fit.texels.y;
    };
    double low = 0;
    double high = 12;
    for (int round = 0; round < 12; ++round) {
        const double middle = (low + high) / 2;
        (costAt(middle + 1e-3) < costAt(middle) ? low : high) = middle;
    }
    return at(low);
}

double texelsIn(std::span<const BandFit> fits) {
    // Every band's rows are as long as the widest one's.
    glm::dvec2 size(0);
    for (const BandFit& fit : fits) size = {std::max(size.x, fit.texels.x), size.y + fit.texels.y};
    return size.x * size.y;
}

/// Splits the ground into `count` bands whose depths grow geometrically, and fits each.
std::vector<BandFit> tryBands(const GroundOutline& ground, size_t count) {
    const Rect extent = Rect::around(ground.hull);
    double unit = extent.size().y;
    for (const GroundOutline::Sample& sample : ground.samples) {
        unit = std::min(unit, 1000 / std::max(glm::length(sample.toPx[0]), 1.0));
    }
    const auto limit = [&](size_t band) {
        return extent.min.y + unit * std::expm1(std::log1p(extent.size().y / unit) * static_cast<double>(band) /
                                                static_cast<double>(count));
    };
    std::vector<BandFit> fits;
    for (size_t band = 0; band < count; ++band) {
        GroundOutline part{clipRing(ground.hull, {{-2, limit(band)}, {2, limit(band + 1)}})};
        std::ranges::copy_if(ground.samples, std::back_inserter(part.samples),
                             [&](const GroundOutline::Sample& sample) {
                                 return count == 1 || (sample.at.y >= limit(band) && sample.at.y <= limit(band + 1));
                             });
        fits.push_back(findBest(part));
    }
    return fits;
}

GroundPerspective::Band toBand(const BandFit& fit, glm::dvec2 texels) {
    texels = glm::ceil(glm::clamp(texels, glm::dvec2(16), longestSides));
    const glm::dvec2 margin = fit.bounds.size() * marginTexels / texels;
    Rect bounds{fit.bounds.min - margin, fit.bounds.max + margin};
    // At 1 / taper lies the plane's own horizon.
    if (fit.taper > 0) bounds.max.y = std::min(bounds.max.y, (fit.bounds.max.y + 1 / fit.taper) / 2);
    const glm::dvec3 w(0, fit.taper, 1 - fit.taper * fit.nearest);
    const glm::dmat3 rows((glm::dvec3(1, 0, 0) - bounds.min.x * w) / bounds.size().x,
                          (glm::dvec3(0, 1, -fit.nearest) - bounds.min.y * w) / bounds.size().y, w);
    return {.nearest = fit.nearest, .toBand = glm::transpose(rows), .sizeTexels = texels + 2 * marginTexels};
}

/// The gentler of two slopes, and none at a crest, so that the edge of a file is not taken for a hillside.
double gentler(double one, double other) {
    return one * other <= 0 ? 0 : std::clamp(std::abs(one) < std::abs(other) ? one : other, -1.5, 1.5);
}

glm::vec4 stretchAt(const GroundPerspective& perspective, const glm::dvec2& at, double step, const geo::View& view,
                    const DrapeSurfaces& surfaces) {
    const glm::dmat2 toMap = glm::transpose(perspective.toAxes);
    const auto mercatorOf = [&](const glm::dvec2& point) {
        const glm::dvec2 mercator = perspective.foot + toMap * point;
        return glm::dvec2(mercator.x, std::clamp(mercator.y, 0.0, 1.0));
    };
    const glm::dvec2 mercator = mercatorOf(at);
    const geo::Geodetic place = placeAt(mercator, surfaces.heightM(mercator));
    const double widthM = mapWidthM(mercator.y);
    const glm::dmat3 enu = geo::enuAxes(place);
    glm::dvec3 seen = (geo::toEcef(place) - view.eye()) * view.axes();
    // A node may lie outside the picture, even behind the eye.
    seen.z = std::max({seen.z, glm::length(seen) / 6, 0.01});

    glm::dmat2 level;
    glm::dmat2 sloping;
    double roughness = 0;
    const double groundM = surfaces.groundM(mercator);
    for (int axis = 0; axis < 2; ++axis) {
        glm::dvec2 aside(0);
        aside[axis] = step;
        const auto slopeTo = [&](const glm::dvec2& other) {
            const double otherM = surfaces.groundM(mercatorOf(other));
            roughness = std::max(roughness, std::abs(otherM - groundM) / (step * widthM));
            return (surfaces.fileM(mercatorOf(other)).value_or(otherM) - place.heightM) / (step * widthM);
        };
        const double slope = gentler(slopeTo(at + aside), -slopeTo(at - aside));
        const glm::dvec3 flat = enu[0] * toMap[axis].x - enu[1] * toMap[axis].y;
        level[axis] = screenStep(seen, flat * view.axes());
        sloping[axis] = screenStep(seen, (flat + enu[2] * slope) * view.axes());
    }
    // A slope that turns away is mostly hidden, and must not swell the lines on the crest before it.
    const glm::dmat2& steps = std::abs(glm::determinant(sloping)) > std::abs(glm::determinant(level)) ? sloping : level;
    const double right = std::max(glm::length(steps[0]), 1e-3);
    // Of rough ground, what is seen from afar is the slopes that face the eye.
    const double ahead = std::max(std::abs(glm::determinant(steps)) / right, std::min(1.3 * roughness, 0.6));
    return {right, glm::dot(steps[0], steps[1]) / right, ahead, widthM * view.focalPx() / seen.z};
}

void fillStretchField(GroundPerspective::Band& band, const GroundPerspective& perspective, const geo::View& view,
                      const DrapeSurfaces& surfaces) {
    constexpr int last = GroundPerspective::fieldSide - 1;
    const glm::dmat3 fromBuffer = glm::inverse(band.toBand);
    const auto nodeAt = [&](int column, int row) {
        const glm::dvec3 point = fromBuffer * glm::dvec3(column, row, last);
        return glm::dvec2(point) / point.z;
    };
    for (int row = 0; row <= last; ++row) {
        const double step = glm::distance(nodeAt(0, row), nodeAt(1, row));
        for (int column = 0; column <= last; ++column) {
            band.stretchField.push_back(stretchAt(perspective, nodeAt(column, row), step, view, surfaces));
        }
    }
}

}  // namespace

glm::dvec2 GroundPerspective::project(const glm::dvec2& offset) const {
    const glm::dvec2 at = toAxes * offset;
    const auto band =
        std::find_if(bands.begin(), bands.end() - 1, [&](const Band& one) { return at.y < one.farthest; });
    const glm::dvec3 point = band->toBand * glm::dvec3(at, 1);
    return glm::dvec2(point) / point.z;
}

GroundPerspective fitPerspective(const GroundInView& seen, const geo::View& view, const DrapeSurfaces& surfaces,
                                 double texelsPerPx, double maxTexels) {
    const double heading = geo::toRadians(view.camera().headingDeg);
    GroundPerspective made{seen.foot, {std::cos(heading), std::sin(heading), std::sin(heading), -std::cos(heading)}};
    const GroundOutline ground = findGroundOutline(seen, view, surfaces, made.toAxes);
    const Rect extent = Rect::around(ground.hull);
    if (ground.hull.size() < 3 || extent.size().x <= 0 || extent.size().y <= 0) return made;

    const double squared = texelsPerPx * texelsPerPx;
    std::vector<BandFit> best = tryBands(ground, 1);
    for (size_t count = 2; count <= GroundPerspective::maxBands && texelsIn(best) * squared > maxTexels; ++count) {
        std::vector<BandFit> fits = tryBands(ground, count);
        if (texelsIn(fits) < 0.7 * texelsIn(best)) best = std::move(fits);
    }
    const double scale = std::min(std::sqrt(maxTexels / texelsIn(best)), texelsPerPx);
    for (const BandFit& fit : best) {
        if (!made.bands.empty()) made.bands.back().farthest = fit.nearest;
        GroundPerspective::Band& band = made.bands.emplace_back(toBand(fit, fit.texels * scale));
        band.firstRow = made.sizeTexels.y;
        made.sizeTexels = {std::max(made.sizeTexels.x, band.sizeTexels.x), band.firstRow + band.sizeTexels.y};
        fillStretchField(band, made, view, surfaces);
    }
    return made;
}

}  // namespace geodrape::vectors
