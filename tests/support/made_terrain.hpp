#pragma once

#include <cmath>
#include <functional>

#include "formats/image.hpp"
#include "terrain/sources/computed_heights.hpp"

namespace geodrape::test {

using Landscape = terrain::HeightFormula;

/// Synthetic terrain from 200 to 1800 m high, with slopes of up to about 30 degrees.
inline double hills(double latDeg, double lonDeg) {
    return 1000 + 600 * std::sin(lonDeg * 30) * std::cos(latDeg * 40) + 200 * std::sin(lonDeg * 170 + latDeg * 130);
}

/// A PNG in Terrarium or Terrain-RGB, which is black where there is no data.
inline std::string encodedTile(const Landscape& landscape, geo::TileId tile, int sidePx, bool terrarium = true) {
    formats::Image image(sidePx, sidePx);
    const terrain::HeightTile heights = terrain::sampleTile(landscape, tile, sidePx);
    for (size_t i = 0; i < heights.size(); ++i) {
        const double heightM = heights[i];
        const long code =
            std::isnan(heightM) ? 0 : std::lround(terrarium ? (heightM + 32768) * 256 : (heightM + 10000) * 10);
        storeLittle(&image.rgba[4 * i],
                    std::array<uint8_t, 4>{uint8_t(code >> 16), uint8_t(code >> 8), uint8_t(code), 255});
    }
    return std::string(asText(formats::encodePng(image)));
}

/// The whole world in tiles of 64 pixels, computed as they are asked for.
inline std::shared_ptr<const terrain::HeightSource> madeHeights(const Landscape& landscape, int maxZoom = 14) {
    return terrain::computedHeights(landscape, maxZoom, 64);
}

/// An ESRI ASCII grid in degrees, for `#crs=EPSG:4326`, with the landscape's heights at its pixels' centres.
inline std::string asciiGrid(const Landscape& landscape, double westDeg, double southDeg, double pixelDeg, int sidePx) {
    std::string text = "ncols " + std::to_string(sidePx) + "\nnrows " + std::to_string(sidePx) + "\nxllcorner " +
                       std::to_string(westDeg) + "\nyllcorner " + std::to_string(southDeg) + "\ncellsize " +
                       std::to_string(pixelDeg) + "\nNODATA_value -32768\n";
    for (int y = sidePx - 1; y >= 0; --y) {
        for (int x = 0; x < sidePx; ++x) {
            const double heightM = landscape(southDeg + (y + 0.5) * pixelDeg, westDeg + (x + 0.5) * pixelDeg);
            text += std::to_string(std::isnan(heightM) ? -32768 : heightM) + (x + 1 < sidePx ? " " : "\n");
        }
    }
    return text;
}

}  // namespace geodrape::test
