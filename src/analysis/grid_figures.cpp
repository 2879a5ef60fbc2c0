#include "analysis/grid_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "analysis/grid_polygons.hpp"
#include "analysis/world.hpp"
#include "geo/geodesic.hpp"

namespace geodrape::analysis {
namespace {

using Kind = Measurement::Kind;
using Unit = Figure::Unit;

struct Wording {
    std::string_view key;
    std::string_view label;
};

/// The three forms of one figure.
struct Forms {
    Wording ellipsoid;
    Wording ground;
    Wording grid;
};

constexpr Forms lengthForms{
    {"length", "Length (ellipsoid)"}, {"ground_length", "Length (ground)"}, {"grid_length", "Length (grid)"}};
constexpr Forms areaForms{{"area", "Area (ellipsoid)"}, {"ground_area", "Area (ground)"}, {"grid_area", "Area (grid)"}};
constexpr Forms perimeterForms{{"perimeter", "Perimeter (ellipsoid)"},
                               {"ground_perimeter", "Perimeter (ground)"},
                               {"grid_perimeter", "Perimeter (grid)"}};

std::vector<geo::Geodetic> placesOf(std::span<const ProfilePoint> path) {
    std::vector<geo::Geodetic> places(path.size());
    std::ranges::transform(path, places.begin(), &ProfilePoint::place);
    return places;
}

/// NaN if none has a height.
double meanHeightM(std::span<const geo::Geodetic> places) {
    double sumM = 0;
    double count = 0;
    for (const geo::Geodetic& place : places) {
        if (std::isnan(place.heightM)) continue;
        sumM += place.heightM;
        ++count;
    }
    return sumM / count;
}

class GridFigures {
public:
    GridFigures(Answer& answer, const Measurement& asked, const MapGrid* grid)
        : answer_(answer),
          asked_(asked),
          corners_(asked.kind == Kind::Route ? placesOf(answer.path) : answer.points),
          grid_(grid) {
        if (grid != nullptr &&
            !std::ranges::all_of(corners_, [&](const geo::Geodetic& at) { return grid->covers(at); }))
            grid_ = nullptr;
    }

    void add() {
        if (corners_.empty()) return;
        if (asked_.kind == Kind::Sight) return addHit();
        switch (factsOf(asked_.kind).geometry) {
            case ToolFacts::Geometry::Point: return addPlace();
            case ToolFacts::Geometry::Line: return addLine();
            case ToolFacts::Geometry::Outline: return addOutline();
        }
    }

private:
    std::vector<Figure>::iterator find(std::string_view key) {
        return std::ranges::find(answer_.figures, key, &Figure::key);
    }

    /// Ground lengths over ellipsoid lengths: (R + h) / R, with h over the ellipsoid and R Gauss's mean radius.
    double groundScale() {
        heightM_ = meanHeightM(corners_);
        if (std::isnan(heightM_)) heightM_ = meanHeightM(placesOf(answer_.path));
        if (std::isnan(heightM_)) return NAN;
        const geo::Geodetic& place = corners_.front();
        const double sinLat = std::sin(geo::toRadians(place.latDeg));
        const double radiusM = std::sqrt(geo::primeVerticalRadiusM(sinLat) * geo::meridianRadiusM(sinLat));
        try {
            return 1 + (heightM_ + geo::Geoid().seaOverEllipsoidM(place.latDeg, place.lonDeg)) / radiusM;
        } catch (const InputError& error) {
            answer_.notes.push_back(fmt::format("There are no ground values: {}.", error.what()));
            return NAN;
        }
    }

    /// Grid lengths over ellipsoid lengths, along these lines.
    double gridScaleAlong(std::span<const std::vector<geo::Geodetic>> lines) const {
        if (grid_ == nullptr) return NAN;
        double gridM = 0;
        double ellipsoidM = 0;
        for (const std::vector<geo::Geodetic>& places : lines) {
            const GridLine line = lineInGrid(places, grid_);
            for (size_t i = 1; i < line.size(); ++i) {
                gridM += glm::distance(line[i - 1], line[i]) * grid_->crs().unit;
                ellipsoidM += geo::geodesicM(places[i - 1], places[i]);
            }
        }
        return gridM / ellipsoidM;
    }

    double gridAreaM2() const {
        double area = 0;
        for (const GridPolygon& polygon : polygonsInGrid(asked_, corners_, grid_)) {
            for (const GridLine& ring : polygon) area += std::abs(signedArea(ring)) * (&ring == &polygon[0] ? 1 : -1);
        }
        return area * std::pow(grid_->crs().unit, 2);
    }

    /// NaN if the answer has no such number.
    double number(std::string_view key) {
        const auto figure = find(key);
        const double* value = figure == answer_.figures.end() ? nullptr : std::get_if<double>(&figure->value);
        return value != nullptr ? *value : NAN;
    }

    void insertAfter(std::string_view key, const Figure& figure) { answer_.figures.insert(find(key) + 1, figure); }

    void addForms(const Forms& forms, double onGround, double inGrid) {
        const auto figure = find(forms.ellipsoid.key);
        if (figure == answer_.figures.end()) return;
        figure->label = forms.ellipsoid.label;
        const Unit unit = figure->unit;
        if (grid_ != nullptr) insertAfter(forms.ellipsoid.key, {forms.grid.key, forms.grid.label, inGrid, unit});
        insertAfter(forms.ellipsoid.key, {forms.ground.key, forms.ground.label, onGround, unit});
    }

    void addScale(double groundScale, double gridScale) {
        if (asked_.kind != Kind::Point)
            answer_.figures.push_back({"ground_height", "Ground taken at", heightM_, Unit::Length});
        if (grid_ == nullptr) return;
        answer_.figures.push_back({"scale_factor", "Combined scale", gridScale / groundScale, Unit::Factor});
        addGridName();
        // A survey grid stays within a part in a thousand. Web Mercator does not.
        if (asked_.kind != Kind::Point && std::abs(gridScale - 1) > 0.01) {
            answer_.notes.push_back(fmt::format("Lengths in the grid of {} are {:.2f} times the true ones here.",
                                                grid_->crs().label(), gridScale));
        }
    }

    void addGridName() {
        answer_.figures.push_back({"grid_crs", "Grid", grid_->crs().label()});
        answer_.figures.push_back({"grid_unit", "Grid unit", grid_->unitText()});
        if (!grid_->datumWarning().empty()) answer_.notes.push_back(grid_->datumWarning());
    }

    void addPlace() {
        if (grid_ == nullptr) return;
        const geo::Geodetic& place = corners_.front();
        const glm::dvec3 at = grid_->toGrid(place);
        answer_.figures.insert(answer_.figures.end(), {{"easting", "Easting", at.x, Unit::Coordinate},
                                                       {"northing", "Northing", at.y, Unit::Coordinate},
                                                       {"z", "Z", at.z, Unit::Coordinate},
                                                       {"z_unit", "Z is in", grid_->zUnitText()}});
        if (asked_.kind != Kind::Point) return addGridName();
        // A step to each side, since a grid that is not conformal has a scale for each direction.
        constexpr double stepDeg = 5e-4;
        const double latDeg = std::clamp(place.latDeg, -90 + stepDeg, 90 - stepDeg);
        const std::array<std::vector<geo::Geodetic>, 2> cross{
            std::vector<geo::Geodetic>{{latDeg - stepDeg, place.lonDeg}, {latDeg + stepDeg, place.lonDeg}},
            std::vector<geo::Geodetic>{{latDeg, place.lonDeg - stepDeg}, {latDeg, place.lonDeg + stepDeg}}};
        addScale(groundScale(), gridScaleAlong(cross));
    }

    void addHit() {
        if (const auto length = find("length"); length != answer_.figures.end()) length->label = "Through the air";
        if (grid_ == nullptr || !answer_.hit) return;
        const glm::dvec3 at = grid_->toGrid(*answer_.hit);
        answer_.figures.push_back({"grid_hit", "Blocked at (grid)", std::vector{at.x, at.y, at.z}, Unit::Coordinate});
        answer_.figures.push_back({"z_unit", "Z is in", grid_->zUnitText()});
        addGridName();
    }

    void addLine() {
        const double lengthM = number("length");
        if (std::isnan(lengthM)) return;
        const double toGround = groundScale();
        const double toGrid = gridScaleAlong({&corners_, 1});
        addForms(lengthForms, lengthM * toGround, lengthM > 0 ? lengthM * toGrid : 0);
        if (const auto bearing = find("bearing"); bearing != answer_.figures.end()) {
            bearing->label = "Bearing (true)";
            bearing->unit = Unit::Bearing;
            if (grid_ != nullptr)
                insertAfter("bearing", {"grid_bearing", "Bearing (grid)", gridBearingDeg(), Unit::Bearing});
        }
        addScale(toGround, toGrid);
    }

    /// Clockwise from the direction in which the northing grows.
    double gridBearingDeg() const {
        const glm::dvec2 step(grid_->toGrid(corners_.back()) - grid_->toGrid(corners_.front()));
        return step == glm::dvec2(0) ? NAN : std::fmod(geo::toDegrees(std::atan2(step.x, step.y)) + 360, 360);
    }

    void addOutline() {
        const double areaM2 = number("area");
        if (std::isnan(areaM2)) return;
        std::vector<std::vector<geo::Geodetic>> rings = asked_.moreRings;
        rings.push_back(corners_);
        for (std::vector<geo::Geodetic>& ring : rings) ring.push_back(ring.front());
        const double toGround = groundScale();
        const double toGrid = gridScaleAlong(rings);
        const double perimeterM = number("perimeter");
        addForms(areaForms, areaM2 * toGround * toGround, grid_ != nullptr ? gridAreaM2() : NAN);
        addForms(perimeterForms, perimeterM * toGround, perimeterM * toGrid);
        addScale(toGround, toGrid);
    }

    Answer& answer_;
    const Measurement& asked_;
    std::vector<geo::Geodetic> corners_;
    const MapGrid* grid_;
    double heightM_ = NAN;
};

}  // namespace

void addGridFigures(Answer& answer, const Measurement& asked, const MapGrid* grid) {
    GridFigures(answer, asked, grid).add();
}

Answer answerInGrid(const Measurement& asked, World& world, const MapGrid* grid, Progress& progress) {
    Answer found = answer(asked, world, progress);
    addGridFigures(found, asked, grid);
    for (const std::string& problem : world.problems()) found.notes.push_back("It is incomplete: " + problem);
    return found;
}

bool isGridDetail(const Figure& figure) {
    constexpr auto keys = std::to_array<std::string_view>(
        {"ground_perimeter", "grid_perimeter", "ground_height", "scale_factor", "grid_crs", "grid_unit", "z_unit"});
    return std::ranges::count(keys, figure.key) > 0;
}

}  // namespace geodrape::analysis
