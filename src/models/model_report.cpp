#include "models/model_report.hpp"

#include <algorithm>
#include <cmath>

#include "base/jobs.hpp"
#include "models/cloud/copc_summary.hpp"
#include "models/mesh/mesh_tree.hpp"
#include "models/model_files.hpp"
#include "models/place/fitted_mapping.hpp"

namespace geodrape::models {
namespace {

/// Finds the box of longitudes, latitudes and heights that points fill. Each worker has a box of its own.
class BoundsMeter {
public:
    explicit BoundsMeter(const Placement& placement) : placement_(placement), boxes_(coreCount()) {}

    /// Overwrites the points.
    void add(std::span<glm::dvec3> points, unsigned worker) {
        applyFitted([this](std::span<glm::dvec3> few) { toScaledDegrees(few); }, placement_.axisScale, points);
        geo::Box box;
        for (const glm::dvec3& point : points) {
            if (std::isfinite(point.x + point.y + point.z)) box.include(point);
        }
        boxes_[worker].include(box);
    }

    void fill(ModelReport& report) const {
        geo::Box all;
        for (const geo::Box& box : boxes_) all.include(box);
        if (all.empty()) return;
        const auto lonDeg = [&](double x) {
            return std::remainder(placement_.hand.pivot.lonDeg + x / metresPerDegree, 360);
        };
        report.bounds = {lonDeg(all.min.x), all.min.y / metresPerDegree, lonDeg(all.max.x),
                         all.max.y / metresPerDegree};
        report.heightsM = {all.min.z, all.max.z};
    }

private:
    /// Scales degrees to metres, which applyFitted() expects. Longitude counts from the pivot, to be continuous at 180.
    void toScaledDegrees(std::span<glm::dvec3> points) const {
        placement_.projection->apply(points);
        for (glm::dvec3& point : points) {
            const geo::Geodetic place = geo::toGeodetic(placement_.toEarth * glm::dvec4(point, 1));
            point = {std::remainder(place.lonDeg - placement_.hand.pivot.lonDeg, 360) * metresPerDegree,
                     place.latDeg * metresPerDegree, place.heightM};
        }
    }

    const Placement& placement_;
    std::vector<geo::Box> boxes_;
};

void addCloud(const CloudInput& cloud, BoundsMeter& meter, Progress& progress) {
    for (size_t done = 0; const std::string& file : cloud.files) {
        progress.report("Placing", static_cast<double>(done++) / static_cast<double>(cloud.files.size()));
        const std::unique_ptr<formats::CloudReader> reader = cloud.openReader(cloud.openSource(file));
        std::vector<std::vector<formats::FilePoint>> points(coreCount());
        std::vector<std::vector<glm::dvec3>> positions(coreCount());
        parallelFor(reader->blockCount(), [&](size_t block, unsigned worker) {
            progress.throwIfCancelled();
            reader->readBlock(block, points[worker]);
            positions[worker].resize(points[worker].size());
            std::ranges::transform(points[worker], positions[worker].begin(), &formats::FilePoint::position);
            meter.add(positions[worker], worker);
        });
    }
}

/// Points that span the cloud: a lattice over the header's extent if only the top was read and the file's z is up, else
/// the points that were read.
std::vector<glm::dvec3> spanningPointsOf(const CopcSummary& summary, const Placement& placement) {
    const bool upright = placement.baseTransform->reference.crs(geo::CrsKind::EarthCentred) == nullptr;
    if (summary.facts.estimated && upright) return latticeOver(summary.facts.extent);
    std::vector<glm::dvec3> positions;
    for (const auto& [node, points] : summary.topPoints)
        std::ranges::transform(points, std::back_inserter(positions), &formats::FilePoint::position);
    return positions;
}

/// Only for a remote COPC file, which may be far too large to download.
std::optional<CopcSummary> summariseIfRemote(const ModelFiles& files) {
    const std::shared_ptr<const ByteSource> copc = files.isRemote() ? files.singleCopcFile() : nullptr;
    return copc ? std::optional(summariseCopc(formats::CopcFile(copc))) : std::nullopt;
}

}  // namespace

ModelReport reportModel(const ModelRequest& request, const OpenContext& context,
                        const std::shared_ptr<const geo::Site>& site) {
    ModelFiles files(request, context);
    formats::MeshData* mesh = files.mesh();
    const std::optional<CopcSummary> summary = summariseIfRemote(files);
    const auto measure = [&] {
        if (summary) return summary->facts;
        return mesh != nullptr ? measureMesh(*mesh) : measureCloud(files.cloud(), context.progress);
    };
    ModelReport report{files.place(measure(), nullptr, site)};
    const Placement& placement = report.model.placement;
    if (!placement.known) {
        const geo::Box box = placement.baseTransform->reference.toMap(report.model.facts.extent);
        report.heightsM = {box.min.z * placement.zUnitM, box.max.z * placement.zUnitM};
        std::ranges::sort(report.heightsM);
        return report;
    }
    // The corners of the extent would not do: a grid may lie at any angle to north, and Earth-centred axes to up.
    BoundsMeter meter(placement);
    if (mesh != nullptr) {
        meter.add(mesh->positions, 0);
    } else if (summary) {
        std::vector<glm::dvec3> outline = spanningPointsOf(*summary, placement);
        meter.add(outline, 0);
    } else {
        addCloud(files.cloud(), meter, context.progress);
    }
    meter.fill(report);
    return report;
}

}  // namespace geodrape::models
