#include "models/place/place_evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formats/place/geo_keys.hpp"
#include "formats/table/text_decoding.hpp"
#include "net/url.hpp"

namespace geodrape::models {
namespace {

/// One place where a coordinate system may be written.
struct Record {
    std::string source;
    std::function<std::optional<geo::Crs>(std::vector<std::string>& notes)> read;
};

Record textRecord(std::string source, std::string_view text) {
    return {std::move(source), [text](std::vector<std::string>&) {
                return geo::parseCrs(formats::decodeText(asBytes(text), formats::TextEncoding{}));
            }};
}

/// ESRI's WKT has no EPSG code, and so no area of use, unless the system is looked up in the register.
geo::Crs parsePrj(std::string_view text) {
    const geo::Crs crs = geo::parseCrs(text);
    return geo::findRegistered(crs).value_or(crs);
}

std::vector<Record> recordsOf(const PlaceEvidence& evidence) {
    std::vector<Record> records;
    for (const std::string& wkt : evidence.records.wkt) {
        if (!geo::parseLocalGrid(wkt)) records.push_back(textRecord("the file's WKT", wkt));
    }
    records.push_back({"the file's GeoTIFF keys", [&evidence](std::vector<std::string>& notes) {
                           return formats::GeoKeys(evidence.records).horizontal(notes);
                       }});
    if (!evidence.prj.empty() && !geo::parseLocalGrid(evidence.prj)) {
        records.push_back({"the .prj file", [&evidence](std::vector<std::string>&) { return parsePrj(evidence.prj); }});
    }
    if (evidence.records.columns.degrees)
        records.push_back(textRecord("a guess: the columns are named latitude and longitude", "EPSG:4326"));
    if (evidence.sidecar && !evidence.sidecar->crs.empty() && !geo::parseLocalGrid(evidence.sidecar->crs))
        records.push_back(textRecord(evidence.sidecar->source, evidence.sidecar->crs));
    return records;
}

}  // namespace

PlaceEvidence PlaceEvidence::gather(const std::string& file, formats::CrsRecords records) {
    PlaceEvidence evidence{.records = std::move(records)};
    if (net::isUrl(file)) return evidence;
    evidence.prj = formats::findPrjText(file, evidence.sidecarWarnings);
    evidence.sidecar = formats::findOffsetSidecar(file, evidence.sidecarWarnings);
    return evidence;
}

std::optional<CrsClaim> PlaceEvidence::findClaim(const std::function<bool(const CrsClaim&)>& accept,
                                                 std::vector<std::string>& faults) const {
    for (const Record& record : recordsOf(*this)) {
        try {
            CrsClaim claim{.source = record.source};
            std::optional<geo::Crs> crs = record.read(claim.notes);
            if (!crs) continue;
            claim.crs = *std::move(crs);
            claim.crs.vertical = claim.crs.vertical.orElse(keyedVertical());
            if (accept(claim)) return claim;
        } catch (const InputError& error) {
            faults.push_back(
                fmt::format("The coordinate system from {} cannot be used: {}.", record.source, error.what()));
        }
    }
    return std::nullopt;
}

std::optional<CrsClaim> PlaceEvidence::firstClaim() const {
    std::vector<std::string> ignored;
    return findClaim([](const CrsClaim&) { return true; }, ignored);
}

std::optional<geo::LocalGrid> PlaceEvidence::localGrid() const {
    std::vector<std::string_view> texts(records.wkt.begin(), records.wkt.end());
    texts.emplace_back(prj);
    if (sidecar) texts.emplace_back(sidecar->crs);
    for (const std::string_view text : texts) {
        if (const std::optional<geo::LocalGrid> grid = geo::parseLocalGrid(text))
            return geo::LocalGrid{grid->unitM, grid->vertical.orElse(keyedVertical())};
    }
    const std::optional<double> keyedM = formats::GeoKeys(records).linearUnitM();
    return keyedM && !firstClaim() ? std::optional(geo::LocalGrid{*keyedM, keyedVertical()}) : std::nullopt;
}

geo::VerticalAxis PlaceEvidence::keyedVertical() const {
    return formats::GeoKeys(records).vertical();
}

bool PlaceEvidence::hasOdmCentre() const {
    return rtcCentre && rtcCentre->z == 0 && rtcCentre->x > 1e5 && rtcCentre->x < 9e5 && rtcCentre->y >= 0 &&
           rtcCentre->y <= 1e7;
}

std::string crsOptionText(const std::string& option) {
    std::error_code ignored;
    const bool namesFile = lowerCase(option).ends_with(".prj") || std::filesystem::is_regular_file(option, ignored);
    return namesFile ? formats::readSidecarText(option) : option;
}

geo::Crs parseCrsOption(const std::string& option) {
    const std::string text = crsOptionText(option);
    try {
        return text == option ? geo::parseCrs(text) : parsePrj(text);
    } catch (const InputError& error) {
        if (text != option) throw InputError(option, error.what());
        throw InputError(
            fmt::format("{}; give an EPSG code such as EPSG:28992, WKT, a PROJ string or a .prj file", error.what()));
    }
}

}  // namespace geodrape::models
