#include "models/place/base_transform.hpp"

#include <algorithm>
#include <cmath>
#include <glm/matrix.hpp>

#include "base/error.hpp"
#include "geo/vertical_reference.hpp"
#include "models/place/fitted_mapping.hpp"

namespace geodrape::models {
namespace {

class MappedProjection final : public Projection {
public:
    explicit MappedProjection(PointMapping mapping) : mapping_(std::move(mapping)) {}
    void apply(std::span<glm::dvec3> points) const override { mapping_(points); }

private:
    PointMapping mapping_;
};

bool isFinite(const glm::dvec3& point) {
    return std::isfinite(point.x + point.y + point.z);
}

glm::dvec3 mapped(const PointMapping& mapping, glm::dvec3 point) {
    mapping({&point, 1});
    return point;
}

/// Map coordinates to longitude, latitude and z in metres.
PointMapping throughCrs(const std::shared_ptr<const geo::CrsTransform>& transform, double zUnitM) {
    return [=](std::span<glm::dvec3> points) {
        transform->toLonLat(points);
        for (glm::dvec3& point : points) point.z *= zUnitM;
    };
}

/// Map coordinates to longitude, latitude and z in metres, for an extent that is stretched over a box.
PointMapping overBounds(const geo::GeoBox& box, const geo::Box& mapExtent, double zUnitM) {
    if (!(mapExtent.size().x > 0 && mapExtent.size().y > 0))
        throw InputError("it has no width or no length to stretch over the bounds");
    if (!(box.widthDeg() > 0 && box.northDeg > box.southDeg)) throw InputError("the bounds are empty");
    const double middleLat = geo::toRadians(box.southDeg + box.northDeg) / 2;
    const double widthM =
        geo::toRadians(box.widthDeg()) * geo::primeVerticalRadiusM(std::sin(middleLat)) * std::cos(middleLat);
    const glm::dvec3 scale = glm::dvec3(box.widthDeg(), box.northDeg - box.southDeg, widthM * zUnitM) /
                             glm::dvec3(mapExtent.size().x, mapExtent.size().y, mapExtent.size().x);
    const glm::dvec3 corner(mapExtent.min.x, mapExtent.min.y, 0);
    return [=](std::span<glm::dvec3> points) {
        for (glm::dvec3& point : points) point = glm::dvec3(box.westDeg, box.southDeg, 0) + (point - corner) * scale;
    };
}

/// File coordinates to Earth-centred ones, for a map that follows the Earth's curve.
PointMapping curvedToEarth(const ModelFacts& facts, Georeference& reference, BaseTransform& baseTransform) {
    std::shared_ptr<const geo::CrsTransform> transform;
    PointMapping toLonLat;
    if (const geo::Crs* crs = std::get_if<geo::Crs>(&reference.map)) {
        const geo::Site own = geo::siteAround(*crs, reference.toMap(facts.trimmedBounds));
        transform = std::make_shared<const geo::CrsTransform>(own.crs, own.near, baseTransform.site.get(), own.radiusM);
        baseTransform.crs = geo::describeLayerCrs(own, *transform);
        std::ranges::copy(baseTransform.crs->shift.notes, std::back_inserter(reference.notes));
        toLonLat = throughCrs(transform, crs->kind == geo::CrsKind::EarthCentred ? 1 : reference.zUnitM);
    } else {
        toLonLat = overBounds(std::get<geo::GeoBox>(reference.map), reference.toMap(facts.extent), reference.zUnitM);
    }
    std::shared_ptr<const geo::SeaLevel> sea;
    if (reference.heights == HeightDatum::Ellipsoid) {
        sea = std::make_shared<const geo::SeaLevel>(reference.ownEllipsoid ? transform : nullptr);
        const glm::dvec3 middle = baseTransform.crs ? baseTransform.crs->nearLonLat : glm::dvec3(0);
        if (const auto note = sea->noteAt(middle.y, middle.x)) reference.notes.push_back(*note);
    }
    return [reference, toLonLat, sea](std::span<glm::dvec3> points) {
        for (glm::dvec3& point : points) point = reference.toMap(point);
        toLonLat(points);
        for (glm::dvec3& point : points) {
            point = geo::toEcef({point.y, point.x, point.z - (sea ? sea->overEllipsoidM(point.y, point.x) : 0)});
        }
    };
}

/// File coordinates to Earth-centred ones, for a local tangent plane.
PointMapping flatToEarth(const Georeference& reference, const glm::dvec3& mapPivot) {
    const geo::Geodetic* given = std::get_if<geo::Geodetic>(&reference.map);
    geo::Geodetic origin = given != nullptr ? *given : geo::Geodetic{};
    if (given != nullptr && reference.heights == HeightDatum::Ellipsoid)
        origin.heightM -= geo::Geoid().seaOverEllipsoidM(origin.latDeg, origin.lonDeg);
    glm::dmat3 axes = geo::enuAxes(origin);
    axes[0] *= reference.localUnitM;
    axes[1] *= reference.localUnitM;
    axes[2] *= reference.zUnitM;
    const glm::dvec3 mapOrigin = given != nullptr ? glm::dvec3(0) : mapPivot;
    return [reference, axes, mapOrigin, start = geo::toEcef(origin)](std::span<glm::dvec3> points) {
        for (glm::dvec3& point : points) point = start + axes * (reference.toMap(point) - mapOrigin);
    };
}

/// Points in file coordinates that span the trimmed bounds.
std::vector<glm::dvec3> outlineOf(const geo::Box& trimmedBounds, const Georeference& reference,
                                  const PointSampler& sampler) {
    std::vector<glm::dvec3> points;
    if (reference.crs(geo::CrsKind::EarthCentred) != nullptr && sampler) points = sampler();
    std::erase_if(points, [&](const glm::dvec3& point) {
        return glm::clamp(point, trimmedBounds.min, trimmedBounds.max) != point;
    });
    return points.empty() ? latticeOver(trimmedBounds) : points;
}

/// The bottom centre of the trimmed bounds, in map coordinates.
glm::dvec3 mapPivotOf(const geo::Box& trimmedBounds, const Georeference& reference,
                      std::span<const glm::dvec3> outline) {
    const geo::Box box = reference.toMap(trimmedBounds);
    const geo::Crs* earthCentred = reference.crs(geo::CrsKind::EarthCentred);
    if (earthCentred == nullptr) return {box.centre().x, box.centre().y, reference.zUnitM < 0 ? box.max.z : box.min.z};
    geo::Geodetic pivot = geo::toGeodetic(box.centre() * earthCentred->unit);
    for (const glm::dvec3& point : outline) {
        pivot.heightM = std::min(pivot.heightM, geo::toGeodetic(reference.toMap(point) * earthCentred->unit).heightM);
    }
    return geo::toEcef(pivot) / earthCentred->unit;
}

glm::dvec3 axisScaleOf(const Georeference& reference, const geo::Geodetic& pivot) {
    const geo::Crs* crs = reference.crs(geo::CrsKind::Geographic);
    if (crs == nullptr) return glm::dvec3(1);
    // Whole degrees, so that the same file gets the same index however its middle was found.
    const double narrowing = std::cos(geo::toRadians(std::min(std::abs(std::round(pivot.latDeg)), 89.0)));
    const glm::dvec3 onMap(crs->unit * metresPerDegree * narrowing, crs->unit * metresPerDegree, reference.zUnitM);
    const Georeference axesAlone{.up = reference.up, .northingFirst = reference.northingFirst};
    return glm::abs(axesAlone.toFile(onMap));
}

}  // namespace

std::vector<glm::dvec3> latticeOver(const geo::Box& box) {
    constexpr std::array shares{0.0, 0.25, 0.5, 0.75, 1.0};
    std::vector<glm::dvec3> points;
    for (const double x : shares) {
        for (const double y : shares) {
            for (const double z : shares) points.push_back(box.min + box.size() * glm::dvec3(x, y, z));
        }
    }
    return points;
}

geo::LayerCrsList layerCrsOf(const Placement& placement) {
    return placement.baseTransform && placement.baseTransform->crs ? geo::LayerCrsList{placement.baseTransform->crs}
                                                                   : geo::LayerCrsList();
}

BaseTransform findBaseTransform(const ModelFacts& facts, Georeference reference, const PointSampler& sampler,
                                std::shared_ptr<const geo::Site> site) {
    BaseTransform baseTransform{.outline = outlineOf(facts.trimmedBounds, reference, sampler), .site = std::move(site)};
    const glm::dvec3 mapPivot = mapPivotOf(facts.trimmedBounds, reference, baseTransform.outline);
    const bool flat =
        std::holds_alternative<NoPlace>(reference.map) || std::holds_alternative<geo::Geodetic>(reference.map);
    const PointMapping toEarth =
        flat ? flatToEarth(reference, mapPivot) : curvedToEarth(facts, reference, baseTransform);

    baseTransform.filePivot = reference.toFile(mapPivot);
    const glm::dvec3 pivot = mapped(toEarth, baseTransform.filePivot);
    if (!isFinite(pivot)) throw InputError("its coordinates have no place on Earth");
    baseTransform.pivot = geo::toGeodetic(pivot);
    baseTransform.axisScale = axisScaleOf(reference, baseTransform.pivot);

    PointMapping toModel = [toEarth, pivot, axes = geo::enuAxes(baseTransform.pivot)](std::span<glm::dvec3> points) {
        toEarth(points);
        for (glm::dvec3& point : points) point = (point - pivot) * axes;
    };
    if (!flat) {
        toModel = [exact = toModel, scale = baseTransform.axisScale](std::span<glm::dvec3> points) {
            applyFitted(exact, scale, points);
        };
    }
    baseTransform.projection = std::make_shared<MappedProjection>(std::move(toModel));
    baseTransform.projection->apply(baseTransform.outline);
    std::erase_if(baseTransform.outline, [](const glm::dvec3& point) { return !isFinite(point); });
    if (baseTransform.outline.empty()) baseTransform.outline.emplace_back(0);
    baseTransform.reference = std::move(reference);
    return baseTransform;
}

}  // namespace geodrape::models
