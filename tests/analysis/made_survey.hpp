#pragma once

#include "analysis/made_world.hpp"
#include "support/scratch_folder.hpp"
#include "terrain/sources/height_source.hpp"
#include "tiles/sources/raster/geotiff_writer.hpp"

namespace geodrape::test {

/// A height in metres for metres east and north. NaN is a hole.
using Shape = std::function<double(const glm::dvec2&)>;

enum class SurveyForm { Dem, Mesh, Cloud };

/// A world of surveys that cover 40 m by 40 m round its middle, in a projected system in metres or feet.
struct MadeSurvey : MadeWorld {
    static constexpr double halfM = 20;

    void addDem(const Shape& shape, double pixelM, const std::string& name = "dsm.tif") {
        const int side = static_cast<int>(std::lround(2 * halfM / pixelM));
        std::vector<float> values;
        for (int i = 0; i < side * side; ++i) {
            const glm::dvec2 at = (glm::dvec2(i % side, i / side) + 0.5) * pixelM - halfM;
            const double heightM = shape({at.x, -at.y});
            values.push_back(static_cast<float>(std::isnan(heightM) ? -32768 : heightM / unitM));
        }
        tiles::writeGeoTiff(
            folder.path(name),
            {{side, side}, crs(), glm::dvec2(-halfM, halfM) / unitM, glm::dvec2(pixelM / unitM), -32768},
            std::span<const float>(values));
        state.terrain.inputs.push_back(
            {terrain::openHeights(folder.path(name) + (unitM == 1 ? "" : "#unit=ft"), network)});
        world.set(state);
    }

    void addGridMesh(const Shape& shape, double cellM) {
        const auto side = static_cast<uint32_t>(std::lround(2 * halfM / cellM)) + 1;
        formats::MeshData mesh;
        for (uint32_t i = 0; i < side * side; ++i) {
            const glm::dvec2 at = glm::dvec2(i % side, i / side) * cellM - halfM;
            mesh.positions.push_back(glm::dvec3(at, shape(at)) / unitM);
        }
        for (uint32_t i = 0; i + side < side * side; ++i) {
            const auto isHole = [&](uint32_t corner) { return std::isnan(mesh.positions[corner].z); };
            if (i % side + 1 == side || std::ranges::any_of(std::array{i, i + 1, i + side, i + side + 1}, isHole))
                continue;
            mesh.indices.insert(mesh.indices.end(), {i, i + 1, i + side + 1, i, i + side + 1, i + side});
        }
        for (glm::dvec3& position : mesh.positions) {
            if (std::isnan(position.z)) position.z = mesh.positions[mesh.indices[0]].z;
        }
        mesh.parts.push_back({0, static_cast<uint32_t>(mesh.indices.size())});
        const models::ModelFacts facts = models::measureMesh(mesh);
        addInGrid("mesh.obj", facts, models::buildMeshTree(std::move(mesh), {1, 1, 1}, progress));
    }

    /// At random places, in metres, with noise of this standard deviation.
    std::vector<formats::FilePoint> scan(const Shape& shape, double perM2, double noiseM = 0,
                                         uint8_t classification = 2) {
        std::vector<formats::FilePoint> points;
        for (int i = 0; i < perM2 * 4 * halfM * halfM; ++i) {
            const glm::dvec2 at(random.between(-halfM, halfM), random.between(-halfM, halfM));
            const double errorM = noiseM * (random.between(-1, 1) + random.between(-1, 1) + random.between(-1, 1));
            if (const double heightM = shape(at); !std::isnan(heightM))
                points.push_back({.position = {at, heightM + errorM}, .classification = classification});
        }
        return points;
    }

    void addPoints(std::vector<formats::FilePoint> points, const std::string& name = "scan.las") {
        for (formats::FilePoint& point : points) point.position /= unitM;
        const formats::CloudHeader header{"made", points.size(), true, true, true};
        const models::IndexedCloud cloud = models::indexPoints(std::move(points), header);
        addInGrid(name, cloud.facts, cloud.tree);
    }

    void addSurvey(SurveyForm form, const Shape& shape) {
        if (form == SurveyForm::Dem) addDem(shape, 0.2);
        if (form == SurveyForm::Mesh) addGridMesh(shape, 0.4);
        if (form == SurveyForm::Cloud) addPoints(scan(shape, 12));
    }

    /// Pixels of 26 m.
    void addCoarseTerrain(double heightM) {
        state.terrain.inputs.push_back({madeHeights([heightM](double, double) { return heightM; }, 14)});
        world.set(state);
    }

    analysis::Measurement square(double reachM, std::optional<double> baseM = {}) const {
        return {
            .kind = analysis::Measurement::Kind::Volume,
            .points = {place(-reachM, -reachM), place(reachM, -reachM), place(reachM, reachM), place(-reachM, reachM)},
            .onSurface = false,
            .baseM = baseM};
    }

    /// Metres in the files' unit, which is the same for all three axes.
    double unitM = 1;
    Random random{1};
    ScratchFolder folder;

private:
    std::string crs() const {
        return std::string("+proj=tmerc +lat_0=47 +lon_0=11 +datum=WGS84 +units=") + (unitM == 1 ? "m" : "ft");
    }
    void addInGrid(const std::string& name, const models::ModelFacts& facts,
                   const std::shared_ptr<const models::ChunkTree>& tree) {
        const models::Model model =
            models::withPlacing({{name}, facts, nullptr, {}, tree}, {.crs = crs(), .zUnitM = unitM});
        state.models.push_back(analysis::PlacedModel::of(model, {}, false));
        world.set(state);
    }
};

/// A stockpile on level ground at 100 m.
inline double cone(const glm::dvec2& at) {
    return 100 + std::max(6 - 0.6 * glm::length(at), 0.0);
}
constexpr double coneM3 = 628.3;

inline std::string warningsOf(const analysis::Answer& answer) {
    std::string all;
    for (const std::string& note : answer.notes) all += note + "\n";
    return all;
}

}  // namespace geodrape::test
