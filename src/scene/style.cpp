#include "scene/style.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace geodrape::scene {
namespace {

constexpr uint8_t lowNoise = 7;
constexpr uint8_t highNoise = 18;

struct PointClass {
    const char* name;
    Rgb colour;
};

constexpr std::array<PointClass, 23> standardClasses{{
    {"Never classified", {170, 170, 170}},
    {"Unclassified", {200, 200, 195}},
    {"Ground", {176, 132, 84}},
    {"Low vegetation", {160, 208, 110}},
    {"Medium vegetation", {90, 174, 80}},
    {"High vegetation", {34, 128, 60}},
    {"Building", {226, 98, 72}},
    {"Low noise", {255, 0, 200}},
    {"Model key point", {250, 220, 60}},
    {"Water", {62, 138, 222}},
    {"Rail", {128, 84, 140}},
    {"Road surface", {96, 98, 108}},
    {"Overlap", {230, 220, 150}},
    {"Guard wire", {250, 190, 90}},
    {"Conductor", {255, 230, 0}},
    {"Transmission tower", {200, 70, 150}},
    {"Wire connector", {255, 150, 190}},
    {"Bridge deck", {120, 130, 200}},
    {"High noise", {255, 40, 40}},
    {"Overhead structure", {90, 200, 200}},
    {"Ignored ground", {130, 105, 80}},
    {"Snow", {240, 248, 255}},
    {"Temporal exclusion", {150, 150, 100}},
}};

uint64_t classifiedPoints(const models::ModelFacts& facts) {
    return std::accumulate(facts.classCounts.begin(), facts.classCounts.end(), uint64_t{0});
}

}  // namespace

FileStyle defaultStyle(const models::Model& model) {
    const models::ModelFacts& facts = model.facts;
    FileStyle style;
    style.colouring.mapShare = model.placement.known ? 1 : 0;
    // If a file holds only noise or only withheld points, the user opened it to see them.
    const uint64_t noise = facts.classCounts[lowNoise] + facts.classCounts[highNoise];
    if (noise == 0 || noise < classifiedPoints(facts)) style.hiddenClasses.set(lowNoise).set(highNoise);
    style.showWithheld = facts.withheldCount >= facts.count;
    return style;
}

bool supportsColourMode(const models::ModelFacts& facts, ColourMode mode) {
    switch (mode) {
        case ColourMode::Own: return facts.hasColour || facts.kind == models::ModelKind::Mesh;
        case ColourMode::Intensity: return facts.hasIntensity;
        case ColourMode::Class: return classifiedPoints(facts) > 0;
        case ColourMode::Height:
        case ColourMode::Solid: break;
    }
    return true;
}

ColourMode effectiveColourMode(const models::ModelFacts& facts, ColourMode mode) {
    return supportsColourMode(facts, mode) ? mode : ColourMode::Height;
}

std::string className(uint8_t classification) {
    if (classification < standardClasses.size()) return standardClasses[classification].name;
    return classification < 64 ? "Reserved" : "User defined";
}

Rgb classColour(uint8_t classification) {
    if (classification < standardClasses.size()) return standardClasses[classification].colour;
    // Steps of the golden angle round the colour wheel keep neighbouring numbers apart.
    const auto channel = [&](double phase) {
        return static_cast<uint8_t>(160 + 80 * std::cos(classification * 2.39996 + phase));
    };
    return {channel(0), channel(2.1), channel(4.2)};
}

Rgb rampColour(double share) {
    constexpr std::array<Rgb, 6> stops{
        {{48, 62, 140}, {40, 130, 180}, {70, 180, 140}, {190, 215, 90}, {248, 180, 70}, {215, 70, 55}}};
    const double at = std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
    const size_t below = std::min(static_cast<size_t>(at), stops.size() - 2);
    Rgb colour{};
    for (size_t i = 0; i < colour.size(); ++i) {
        colour[i] = static_cast<uint8_t>(
            std::lround(std::lerp(stops[below][i], stops[below + 1][i], at - static_cast<double>(below))));
    }
    return colour;
}

}  // namespace geodrape::scene
