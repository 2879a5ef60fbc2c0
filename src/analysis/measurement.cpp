#include "analysis/measurement.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace geodrape::analysis {
namespace {

constexpr size_t many = 1000;
constexpr auto kinds = std::to_array<KindFacts>({{"point", "Point", 1, 1},
                                                 {"distance", "Distance", 2, many},
                                                 {"area", "Area", 3, many},
                                                 {"volume", "Volume", 3, many},
                                                 {"profile", "Profile", 2, many},
                                                 {"sight", "Sight", 2, 2},
                                                 {"viewshed", "Viewshed", 1, 1},
                                                 {"route", "Route", 2, 2}});

}  // namespace

bool Measurement::operator==(const Measurement& other) const {
    const auto isSame = [](const geo::Geodetic& one, const geo::Geodetic& two) {
        return one.latDeg == two.latDeg && one.lonDeg == two.lonDeg &&
               (one.heightM == two.heightM || (std::isnan(one.heightM) && std::isnan(two.heightM)));
    };
    const auto numbers = [](const Measurement& of) {
        return std::tie(of.kind, of.onSurface, of.eyeM, of.targetM, of.radiusM, of.maxSlopeDeg, of.baseM, of.surface);
    };
    const auto isSameRing = [&](const auto& one, const auto& two) { return std::ranges::equal(one, two, isSame); };
    return numbers(*this) == numbers(other) && isSameRing(points, other.points) &&
           std::ranges::equal(moreRings, other.moreRings, isSameRing);
}

const KindFacts& factsOf(Measurement::Kind kind) {
    return kinds.at(static_cast<size_t>(kind));
}

std::optional<Measurement::Kind> findKind(std::string_view name) {
    const auto* found = std::ranges::find(kinds, name, &KindFacts::name);
    return found == kinds.end() ? std::nullopt : std::optional(static_cast<Measurement::Kind>(found - kinds.begin()));
}

}  // namespace geodrape::analysis
