#include "terrain/fusion/source_sampler.hpp"

#include <algorithm>
#include <glm/common.hpp>

#include "terrain/cube.hpp"
#include "terrain/fusion/height_window.hpp"

namespace geodrape::terrain {
namespace {

using Layout = HeightSource::Layout;

/// Pixels may be this much wider than the spacing before a finer zoom is read.
constexpr double widestPixel = 1.5;
constexpr double maxWindowPixels = 1 << 20;
constexpr double southPoleM = 2835;

/// Samples the places on one pyramid, from the finest zoom to coarser ones.
class PyramidSampler {
public:
    PyramidSampler(const HeightSource& source, int pyramid, std::span<const PyramidPoint> points,
                   std::span<SourceSample> samples)
        : source_(source), pyramid_(pyramid), points_(points), samples_(samples) {}

    void add(size_t index) {
        pending_.reserve(points_.size());
        pending_.push_back({index});
    }

    void run(int finestZoom, double latDeg, const TileFinder& find, bool waits) {
        if (pending_.empty()) return;
        while (finestZoom >= source_.minZoom && boundsAt(finestZoom).pixels() > maxWindowPixels) --finestZoom;
        // A raster's coarser zooms are the same data.
        const int lastZoom = std::max(source_.minZoom, source_.layout == Layout::Raster ? finestZoom : 0);
        for (int zoom = finestZoom; zoom >= lastZoom && !pending_.empty(); --zoom) {
            const HeightWindow window(boundsAt(zoom), find);
            if (window.lacksTiles() && waits) return;
            // Where the zoom that was asked for has data, finer ones are taken to have some too.
            const double resolutionM = std::max(source_.pixelM(zoom == finestZoom ? source_.maxZoom : zoom, latDeg),
                                                source_.info.resolutionM.value_or(0));
            std::erase_if(pending_, [&](PendingPlace& pending) { return blendIn(pending, window, resolutionM); });
        }
    }

private:
    struct PendingPlace {
        size_t index;
        /// The share of its height that coarser zooms may yet decide.
        double undecided = 1;
        double lastM = NAN;
    };

    double featherPxAt(int zoom) const {
        if (source_.layout != Layout::Raster) return source_.featherPx;
        return std::max(std::ldexp(source_.featherPx, zoom - source_.maxZoom), 1.0);
    }

    WindowBounds boundsAt(int zoom) const {
        WindowBounds bounds(source_, pyramid_, zoom, featherPxAt(zoom), points_[pending_.front().index].at);
        for (const PendingPlace& pending : pending_) bounds.include(points_[pending.index].at);
        return bounds;
    }

    /// Blends one zoom's height into a sample. Returns whether the sample is complete.
    bool blendIn(PendingPlace& pending, const HeightWindow& window, double resolutionM) {
        SourceSample& sample = samples_[pending.index];
        const glm::dvec2& at = points_[pending.index].at;
        const double insideFraction = window.bounds().insideFraction(at);
        const bool isWithin = window.bounds().holds(at);
        const double heightM = isWithin ? window.heightM(at) : NAN;
        if (std::isnan(heightM)) {
            if (std::isnan(sample.fallbackM)) sample.fallbackM = window.fallbackM(at);
            if (!isWithin)
                sample = {.insideFraction = insideFraction, .resolutionM = resolutionM, .fallbackM = sample.fallbackM};
            return false;
        }
        if (std::isnan(sample.heightM)) {
            sample = {heightM, 0, insideFraction, resolutionM};
        } else {
            sample.heightM += pending.undecided * (heightM - pending.lastM);
        }
        pending.lastM = heightM;
        pending.undecided *= 1 - eased((window.pixelsToHole(at) - 1) / window.bounds().featherPx());
        sample.clearOfHoles = 1 - pending.undecided;
        return pending.undecided == 0;
    }

    const HeightSource& source_;
    int pyramid_;
    std::span<const PyramidPoint> points_;
    std::span<SourceSample> samples_;
    std::vector<PendingPlace> pending_;
};

/// Mercator ends short of the poles. Its last row is extended to them, and levels out on the way.
void capPole(SourceSample& sample, double latDeg) {
    constexpr double levelDeg = 88;
    if (std::abs(latDeg) <= geo::mercatorLatDeg(0)) return;
    const double share = eased((std::abs(latDeg) - geo::mercatorEdgeDeg) / (levelDeg - geo::mercatorEdgeDeg));
    sample = {.fallbackM = std::lerp(sample.heightM, latDeg < 0 ? southPoleM : 0, share)};
}

}  // namespace

int zoomForSpacing(const HeightSource& source, double spacingM, double latDeg) {
    int zoom = source.maxZoom;
    while (zoom > source.minZoom && source.pixelM(zoom - 1, latDeg) <= widestPixel * spacingM) --zoom;
    return zoom;
}

std::vector<SourceSample> sampleSource(const HeightSource& source, std::span<const geo::Geodetic> places,
                                       double spacingM, const TileFinder& find, bool waits) {
    // Far from its area a projection gives nonsense. Places just outside are kept, for feathering with a neighbour.
    const geo::GeoBox& bounds = source.info.bounds;
    const geo::GeoBox reach = bounds.grownBy(source.featherPx * source.pixelM(source.maxZoom, 0) + 5 * spacingM);
    std::vector<size_t> indices;
    std::vector<geo::Geodetic> near;
    indices.reserve(places.size());
    near.reserve(places.size());
    double latDeg = 90;
    for (size_t i = 0; i < places.size(); ++i) {
        geo::Geodetic place = places[i];
        if (source.layout == Layout::Mercator)
            place.latDeg = std::clamp(place.latDeg, -geo::mercatorEdgeDeg, geo::mercatorEdgeDeg);
        if (!reach.contains(place)) continue;
        indices.push_back(i);
        near.push_back(places[i]);
        latDeg = std::min(latDeg, std::abs(places[i].latDeg));
    }
    std::vector<SourceSample> all(places.size());
    if (near.empty()) return all;

    const int zoom = zoomForSpacing(source, spacingM, latDeg);
    const std::vector<PyramidPoint> points = source.locate(near);
    std::vector<SourceSample> samples(near.size());
    for (int pyramid = 0; pyramid < (source.layout == Layout::Cube ? cubeFaces : 1); ++pyramid) {
        PyramidSampler sampler(source, pyramid, points, samples);
        for (size_t i = 0; i < points.size(); ++i) {
            const glm::dvec2 offMiddle = glm::abs(points[i].at - 0.5);
            if (points[i].pyramid == pyramid && offMiddle.x < 2 && offMiddle.y < 2) sampler.add(i);
        }
        sampler.run(zoom, latDeg, find, waits);
    }
    for (size_t i = 0; i < samples.size(); ++i) {
        if (source.layout == Layout::Mercator) capPole(samples[i], near[i].latDeg);
        all[indices[i]] = samples[i];
    }
    return all;
}

}  // namespace geodrape::terrain
