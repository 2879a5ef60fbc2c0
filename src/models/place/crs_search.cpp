#include "models/place/crs_search.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <tuple>

#include "base/jobs.hpp"
#include "base/text.hpp"
#include "geo/crs_catalogue.hpp"
#include "geo/crs_transform.hpp"
#include "models/place/base_transform.hpp"
#include "terrain/land_mask.hpp"

namespace geodrape::models {
namespace {

/// Trying a system takes about a millisecond. Those whose areas are nearest are tried.
constexpr size_t maxTried = 1200;
constexpr size_t maxCandidates = 100;
/// The places are rough, so systems that land closer to each other than this are as good.
constexpr double roughnessM = 2000;
/// No ground is this far from sea level, but Earth-centred systems put most files there.
constexpr double highestGroundM = 12e3;

struct Match {
    geo::CrsEntry entry;
    /// Whether the search text is the system's code or its whole name.
    bool exact = false;
    bool byCode = false;
    bool byNameAlone = false;
    double areaDistanceM = 0;
    CrsCandidate candidate;

    /// Of systems that do equally well, the official one is likeliest, then the one on GPS's datum, then the most
    /// local.
    auto preference() const {
        return std::tuple(!entry.code.starts_with("EPSG:"), !entry.name.starts_with("WGS 84 / UTM"),
                          entry.area.widthDeg() * (entry.area.northDeg - entry.area.southDeg));
    }
    auto rankBeforeTrying() const { return std::tuple(!exact, areaDistanceM, preference()); }
    auto rank() const {
        const double doublings = std::floor(std::log2(std::max(candidate.distanceM / roughnessM, 1.0)));
        // A datum's name is a system of its own, in degrees, but is mostly typed to find the grids on it.
        return std::tuple(!(byCode || (exact && candidate.place)), !candidate.insideArea, !candidate.onLand,
                          !candidate.place, doublings, !byNameAlone, preference());
    }
};

bool holdsAll(const std::string& text, const std::vector<std::string_view>& words) {
    return std::ranges::all_of(words, [&](std::string_view word) { return text.find(word) != std::string::npos; });
}

std::vector<Match> findMatches(const std::string& text, const geo::Geodetic& near) {
    const std::string wanted = lowerCase(trimmed(text));
    const std::vector<std::string_view> words = split(wanted, ' ');
    std::vector<Match> matches;
    for (const geo::CrsEntry& entry : geo::CrsCatalogue().list()) {
        const std::string code = lowerCase(entry.code);
        const std::string name = lowerCase(entry.name);
        const bool isCode = wanted == code || "epsg:" + wanted == code;
        std::string searched = code;
        const bool byName = holdsAll(searched.append(" ").append(name), words);
        if (!isCode && (entry.deprecated || !holdsAll(searched.append(" ").append(lowerCase(entry.areaName)), words)))
            continue;
        matches.push_back({entry, isCode || wanted == name, isCode, byName, geo::distanceOutsideM(entry.area, near)});
    }
    std::ranges::stable_sort(matches, {}, &Match::rankBeforeTrying);
    matches.resize(std::min(matches.size(), maxTried));
    return matches;
}

CrsCandidate makeCandidate(const geo::CrsEntry& entry, std::optional<geo::Geodetic> place, const geo::Geodetic& near) {
    CrsCandidate candidate{entry.code, entry.name, entry.areaName};
    if (!place || std::abs(place->heightM) > highestGroundM) return candidate;
    candidate.place = place;
    candidate.insideArea = geo::distanceOutsideM(entry.area, *place) < roughnessM;
    candidate.onLand = terrain::LandMask::builtIn().isNearLand(*place);
    const double chordM =
        glm::distance(geo::toEcef({place->latDeg, place->lonDeg}), geo::toEcef({near.latDeg, near.lonDeg}));
    candidate.distanceM = 2 * geo::equatorRadiusM * std::asin(std::min(chordM / (2 * geo::equatorRadiusM), 1.0));
    return candidate;
}

/// The file's centre in map coordinates, as a coordinate system would receive it.
glm::dvec3 middleOnMap(const Model& model) {
    PlacingOptions options = model.request.placing;
    options.crs.clear();
    options.origin.reset();
    options.bounds.reset();
    options.northingFirst = options.northingFirst.value_or(false);
    return decideGeoreference(model.facts.trimmedBounds, model.evidence ? *model.evidence : PlaceEvidence{}, options)
        .toMap(model.facts.trimmedBounds.centre());
}

}  // namespace

std::vector<CrsCandidate> searchCrs(const std::string& text, const Model& model, const geo::Geodetic& near,
                                    Progress& progress) {
    progress.report("Searching", 0);
    std::vector<Match> matches = findMatches(text, near);
    const glm::dvec3 middle = middleOnMap(model);

    const std::vector<geo::CrsCatalogue> catalogues(coreCount());
    parallelFor(matches.size(), [&](size_t index, unsigned worker) {
        progress.report("Searching", static_cast<double>(index) / static_cast<double>(matches.size()));
        Match& match = matches[index];
        match.candidate = makeCandidate(match.entry, catalogues[worker].roughPlace(match.entry, middle), near);
    });
    std::ranges::stable_sort(matches, {}, &Match::rank);
    std::vector<CrsCandidate> candidates(std::min(matches.size(), maxCandidates));
    for (size_t index = 0; index < candidates.size(); ++index) candidates[index] = std::move(matches[index].candidate);
    return candidates;
}

}  // namespace geodrape::models
