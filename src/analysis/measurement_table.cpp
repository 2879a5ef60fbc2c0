#include "analysis/measurement_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/grid_polygons.hpp"
#include "base/rounding.hpp"
#include "base/text.hpp"
#include "geo/length_unit.hpp"

namespace geodrape::analysis {
namespace {

using Kind = Measurement::Kind;
using Unit = Figure::Unit;
using Value = formats::AttributeTable::Value;

int dimensionsOf(Unit unit) {
    return unit == Unit::Length ? 1 : unit == Unit::Area ? 2 : unit == Unit::Volume ? 3 : 0;
}

formats::AttributeTable::Column columnFor(const Figure& figure, bool feet) {
    std::string name(figure.key);
    if (!std::holds_alternative<double>(figure.value)) return {name, true};
    if (const int dimensions = dimensionsOf(figure.unit))
        name += (feet ? "_ft" : "_m") + (dimensions > 1 ? std::to_string(dimensions) : "");
    if (figure.unit == Unit::Angle || figure.unit == Unit::Bearing || figure.unit == Unit::Degrees) name += "_deg";
    return {name};
}

Value valueOf(const Figure& figure, bool feet) {
    const auto* number = std::get_if<double>(&figure.value);
    if (number == nullptr) return formatFigure(figure, feet);
    if (!std::isfinite(*number)) return {};
    return rounded(*number / std::pow(feet ? geo::footM : 1, dimensionsOf(figure.unit)), storedDecimals(figure.unit));
}

/// Empty if the grid cannot hold a point.
std::string geometryOf(const NamedAnswer& named, const MapGrid* grid) {
    const int decimals = grid != nullptr && grid->isProjected() ? 4 : 10;
    bool isWhole = true;
    const auto listed = [&](const GridLine& line) {
        std::vector<std::string> points;
        for (const glm::dvec2& point : line) {
            isWhole &= std::isfinite(point.x);
            points.push_back(fmt::format("{0:.{2}f} {1:.{2}f}", point.x, point.y, decimals));
        }
        return fmt::format("({})", fmt::join(points, ","));
    };
    const auto& [name, asked, answer] = named;
    if (asked.points.empty()) return "";
    std::string text;
    if (shapeOf(asked.kind) == formats::Shape::Area) {
        std::vector<std::string> polygons;
        for (GridPolygon& polygon : polygonsInGrid(asked, answer.points, grid)) {
            std::vector<std::string> rings;
            for (GridLine& ring : polygon) {
                // Simple features have outer rings anticlockwise, and holes clockwise.
                const bool turns = (signedArea(ring) > 0) != rings.empty();
                ring.push_back(ring.front());
                if (turns) std::ranges::reverse(ring);
                rings.push_back(listed(ring));
            }
            polygons.push_back(fmt::format("({})", fmt::join(rings, ",")));
        }
        if (!polygons.empty()) text = fmt::format("MULTIPOLYGON ({})", fmt::join(polygons, ","));
    } else {
        std::vector<geo::Geodetic> places = answer.points.empty() ? asked.points : answer.points;
        if (asked.kind == Kind::Route) {
            places.resize(answer.path.size());
            std::ranges::transform(answer.path, places.begin(), &ProfilePoint::place);
        }
        const char* type = shapeOf(asked.kind) == formats::Shape::Point ? "POINT " : "LINESTRING ";
        if (!places.empty()) text = type + listed(lineInGrid(places, grid));
    }
    return isWhole ? text : "";
}

/// What was asked, as far as the figures depend on it.
std::vector<Figure> settingsOf(const NamedAnswer& named) {
    const Measurement& asked = named.asked;
    std::vector<Figure> settings{{"name", "", named.name},
                                 {"kind", "", std::string(kindName(asked.kind))},
                                 {"surface", "", std::string(surfaceName(asked.surface))}};
    const ToolFacts::Settings& uses = factsOf(asked.kind).settings;
    if (uses.base) settings.push_back({"base_kind", "", std::string(asked.baseM ? "level" : "plane")});
    if (uses.eyeAndTarget) {
        settings.push_back({"eye", "", asked.eyeM, Unit::Length});
        settings.push_back({"target", "", asked.targetM, Unit::Length});
    }
    if (uses.radius) settings.push_back({"radius", "", asked.radiusM, Unit::Length});
    if (uses.maxSlope) settings.push_back({"max_slope", "", asked.maxSlopeDeg, Unit::Angle});
    return settings;
}

void setValue(formats::AttributeTable& table, formats::AttributeTable::Row& row,
              const formats::AttributeTable::Column& column, Value value) {
    const auto index = static_cast<size_t>(
        std::ranges::find(table.columns, column.name, &formats::AttributeTable::Column::name) - table.columns.begin());
    if (index == table.columns.size()) table.columns.push_back(column);
    row.values.resize(table.columns.size());
    row.values[index] = std::move(value);
}

/// Without an exponent, which not every reader of CSV takes.
std::string plainNumber(double number) {
    const std::string shortest = fmt::format("{}", number);
    return shortest.find('e') == std::string::npos ? shortest : fmt::format("{:.10f}", number);
}

}  // namespace

formats::Shape shapeOf(Kind kind) {
    if (hasOutline(kind)) return formats::Shape::Area;
    return factsOf(kind).geometry == ToolFacts::Geometry::Point ? formats::Shape::Point : formats::Shape::Line;
}

formats::AttributeTable measurementTable(std::span<const NamedAnswer> answers, const MapGrid* grid, bool feet) {
    formats::AttributeTable table;
    for (const NamedAnswer& named : answers) {
        formats::AttributeTable::Row& row =
            table.rows.emplace_back(formats::AttributeTable::Row{.geometry = geometryOf(named, grid)});
        for (const std::vector<Figure>& figures : {settingsOf(named), named.answer.figures}) {
            for (const Figure& figure : figures) {
                if (!std::holds_alternative<std::monostate>(figure.value))
                    setValue(table, row, columnFor(figure, feet), valueOf(figure, feet));
            }
        }
    }
    // In a second pass, so that these columns come after every figure.
    for (size_t i = 0; i < answers.size(); ++i) {
        const Answer& answer = answers[i].answer;
        setValue(table, table.rows[i], {"sources", true}, sourcesText(answer.sources));
        setValue(table, table.rows[i], {"warnings", true}, printable(fmt::format("{}", fmt::join(answer.notes, " "))));
        setValue(table, table.rows[i], {"geometry_crs", true}, grid != nullptr ? grid->crs().label() : "EPSG:4326");
    }
    return table;
}

std::string tableCsv(const formats::AttributeTable& table) {
    std::string csv;
    for (const formats::AttributeTable::Column& column : table.columns) csv += column.name + ",";
    csv += "WKT\n";
    for (const formats::AttributeTable::Row& row : table.rows) {
        for (const Value& value : row.values) {
            if (const auto* number = std::get_if<double>(&value)) csv += plainNumber(*number);
            if (const auto* text = std::get_if<std::string>(&value)) csv += csvText(*text);
            csv += ',';
        }
        csv += csvText(row.geometry) + "\n";
    }
    return csv;
}

}  // namespace geodrape::analysis
