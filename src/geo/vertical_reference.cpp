#include "geo/vertical_reference.hpp"

#include <fmt/core.h>

#include <cmath>

namespace geodrape::geo {
namespace {

/// A label that says "ft" may mean either foot.
bool isNearlySameUnit(double oneM, double otherM) {
    return std::abs(std::abs(oneM / otherM) - 1) < 1e-5;
}

std::string guess(std::string_view clause, std::string_view reason, std::string_view option) {
    return fmt::format("{}, {}; {} overrides this.", clause, reason, option);
}

void decideUnit(const VerticalEvidence& evidence, const VerticalWording& wording, VerticalReference& result) {
    const std::optional<double> declaredM = evidence.declared.unitM;
    const auto decide = [&](double unitM) {
        result.unitM = unitM;
        return fmt::format("z is {}in {}", unitM < 0 ? "a depth " : "", unitName(std::abs(unitM)));
    };
    if (evidence.given.unitM) {
        result.notes.push_back(decide(*evidence.given.unitM) + ", as given.");
        if (declaredM.value_or(1) < 0 && result.unitM > 0)
            result.warnings.emplace_back("The coordinate system says that z is a depth, but it is read as a height.");
    } else if (const std::optional<double> labelledM = evidence.labelled.unitM) {
        const bool agree = declaredM && isNearlySameUnit(*labelledM, *declaredM);
        const double sign = *labelledM < 0 || declaredM.value_or(1) < 0 ? -1 : 1;
        const std::string clause = decide(std::copysign(agree ? *declaredM : *labelledM, sign));
        result.notes.push_back(guess(clause, wording.labelReason, wording.unitOption));
        if (declaredM && !agree) {
            result.warnings.push_back(fmt::format("{}, {}, but the coordinate system says {}; {} settles it.", clause,
                                                  wording.labelReason, unitName(std::abs(*declaredM)),
                                                  wording.unitOption));
        }
    } else if (declaredM) {
        result.notes.push_back(decide(*declaredM) + ", as the coordinate system says.");
    } else if (const std::optional<double> flatM = evidence.horizontalUnitM) {
        result.notes.push_back(
            guess(decide(*flatM), std::abs(*flatM) == 1 ? "as a guess" : "as x and y are", wording.unitOption));
    }
}

void decideDatum(const VerticalEvidence& evidence, const VerticalWording& wording, VerticalReference& result) {
    const auto decide = [&](bool overEllipsoid) -> std::string {
        result.overEllipsoid = overEllipsoid;
        result.ownEllipsoid = overEllipsoid && evidence.declared.ownEllipsoid;
        return overEllipsoid ? "Heights are over the ellipsoid and are brought to sea level by EGM96"
                             : "Heights are over the sea";
    };
    if (evidence.given.overEllipsoid) {
        result.notes.push_back(decide(*evidence.given.overEllipsoid) + ", as given.");
    } else if (!evidence.hasCrs) {
        return;
    } else if (evidence.labelled.overEllipsoid.value_or(false)) {
        result.notes.push_back(guess(decide(true), wording.labelReason, wording.seaOption));
    } else if (evidence.declared.overEllipsoid) {
        result.notes.push_back(decide(*evidence.declared.overEllipsoid) + ", as the coordinate system says.");
    } else {
        result.notes.push_back(guess(decide(false), "as a guess", wording.ellipsoidOption));
    }
}

}  // namespace

VerticalReference decideVertical(const VerticalEvidence& evidence, const VerticalWording& wording) {
    VerticalReference result;
    decideUnit(evidence, wording, result);
    decideDatum(evidence, wording, result);
    return result;
}

VerticalAxis verticalAfterCrsOverride(const Crs& crs) {
    VerticalAxis axis = crs.vertical;
    if (axis.unitM && unitName(*axis.unitM) == unitName(crs.unit)) axis.unitM.reset();
    return axis;
}

double SeaLevel::overEllipsoidM(double latDeg, double lonDeg) const {
    const double overWgs84M = geoid_.seaOverEllipsoidM(latDeg, lonDeg);
    return overWgs84M + (ownDatum_ ? ownDatum_->wgs84OverOwnEllipsoidM({latDeg, lonDeg, 0}).value_or(0) : 0);
}

std::optional<std::string> SeaLevel::noteAt(double latDeg, double lonDeg) const {
    if (!ownDatum_) return std::nullopt;
    const std::optional<double> gapM = ownDatum_->wgs84OverOwnEllipsoidM({latDeg, lonDeg, 0});
    if (!gapM) return "No shift tells where its datum's ellipsoid lies, so as a guess that of WGS84 is taken.";
    if (!(std::abs(*gapM) >= 0.005)) return std::nullopt;
    return fmt::format("The ellipsoid is that of its own datum, which lies {:.2f} m {} that of WGS84 here.",
                       std::abs(*gapM), *gapM > 0 ? "below" : "above");
}

}  // namespace geodrape::geo
