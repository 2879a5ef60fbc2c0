#include "scene/places/typed_place.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/percent_coding.hpp"
#include "base/text.hpp"
#include "geo/mercator.hpp"
#include "net/url.hpp"

namespace geodrape::scene {
namespace {

constexpr size_t longestText = 4096;

/// The text after `start`, up to one of the `ends`. Empty if `start` is absent.
std::string_view textAfter(std::string_view text, std::string_view start, std::string_view ends) {
    const size_t at = text.find(start);
    if (at == std::string_view::npos) return {};
    text.remove_prefix(at + start.size());
    return text.substr(0, text.find_first_of(ends));
}

/// The value of a parameter in the URL's query or fragment.
std::string_view urlParameter(std::string_view link, std::string_view name) {
    for (const char lead : {'?', '&', '#'}) {
        const std::string_view value = textAfter(link, lead + std::string(name) + "=", "&#(");
        if (!value.empty()) return value;
    }
    return {};
}

std::optional<TypedPlace> parseLatLon(std::string_view lat, std::string_view lon) {
    const std::optional<double> latDeg = parseNumber(lat);
    const std::optional<double> lonDeg = parseNumber(lon);
    if (!latDeg || !lonDeg || std::abs(*latDeg) > 90) return std::nullopt;
    // A web map that was panned round the world gives longitudes beyond 180.
    return TypedPlace{*latDeg, std::remainder(*lonDeg, 360)};
}

/// From "LAT,LON" and whatever follows.
std::optional<TypedPlace> parseLatLon(std::string_view list) {
    const std::vector<std::string_view> parts = split(list, ',');
    return parts.size() < 2 ? std::nullopt : parseLatLon(parts[0], parts[1]);
}

/// In osm.org/go/CODE, each letter holds three bits of the longitude and three of the latitude, in turns.
std::optional<TypedPlace> placeOfShortLink(std::string_view code) {
    constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_~";
    const std::string_view digits = code.substr(0, code.find('-'));
    if (digits.size() < 3 || digits.size() > 11 || digits.find_first_not_of(letters) != std::string_view::npos)
        return std::nullopt;
    TypedPlace place{-90, -180};
    double share = 0.5;
    for (const char digit : digits) {
        for (int shift = 4; shift >= 0; shift -= 2) {
            const size_t pair = letters.find(digit) >> shift;
            if ((pair & 2U) != 0) place.lonDeg += 360 * share;
            if ((pair & 1U) != 0) place.latDeg += 180 * share;
            share /= 2;
        }
    }
    const size_t dashes = code.size() - digits.size();
    place.zoom = static_cast<double>(3 * digits.size() - (3 - dashes % 3) % 3) - 8;
    return place;
}

/// A marker's position takes precedence over the centre of the map.
std::optional<TypedPlace> placeOfLink(const std::string& link) {
    if (const auto place = placeOfShortLink(textAfter(link, ".org/go/", "?#"))) return place;
    const std::string_view map = urlParameter(link, "map");
    const std::vector<std::string_view> view = split(map.empty() ? textAfter(link, "#", "&") : map, '/');
    const std::string_view centre = textAfter(link, "/@", "/?");
    const bool isGeoUri = lowerCase(link).starts_with("geo:");
    const std::string crs = lowerCase(textAfter(link, ";crs=", ";?"));
    if (isGeoUri && !crs.empty() && crs != "wgs84") throw InputError("This geo: link is not in WGS84.");

    std::optional<TypedPlace> place = parseLatLon(urlParameter(link, "mlat"), urlParameter(link, "mlon"));
    for (const std::string_view name : {"q", "query", "ll"}) {
        if (!place) place = parseLatLon(urlParameter(link, name));
    }
    if (!place && view.size() >= 3) place = parseLatLon(view[1], view[2]);
    if (!place) place = parseLatLon(urlParameter(link, "lat"), urlParameter(link, "lon"));
    if (!place) place = parseLatLon(centre);
    // geo:0,0?q=NAME asks for a search.
    if (!place && isGeoUri && !link.substr(3).starts_with(":0,0?q=")) place = parseLatLon(textAfter(link, ":", ";?"));
    if (!place) return std::nullopt;

    const std::string_view last = split(centre, ',').back();
    for (const std::string_view zoom :
         {view.size() >= 3 ? view[0] : "", urlParameter(link, "zoom"), urlParameter(link, "z"),
          last.ends_with('z') ? last.substr(0, last.size() - 1) : ""}) {
        if (!place->zoom) place->zoom = parseNumber(zoom);
    }
    return place;
}

}  // namespace

TypedPlace parseTypedPlace(std::string_view text) {
    if (text.size() > longestText) throw InputError("That is too long for a place.");
    text = trimmed(text);
    const std::string lower = lowerCase(text);
    const bool isLink = net::isUrl(text) || lower.starts_with("geo:") || lower.find("map=") != std::string_view::npos ||
                        lower.find(".org/") != std::string_view::npos || lower.find(".com/") != std::string_view::npos;
    if (!isLink) return parseCoordinates(text);
    std::optional<TypedPlace> place = placeOfLink(percentDecoded(text));
    if (!place) throw InputError("This link holds no coordinates. Copy it from the address bar once the map shows.");
    if (place->zoom) place->zoom = std::clamp<double>(*place->zoom, 0, geo::finestZoom);
    return *place;
}

}  // namespace geodrape::scene
