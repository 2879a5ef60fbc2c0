#include "terrain/ground_materials.hpp"

#include <algorithm>
#include <array>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

namespace geodrape::terrain {
namespace {

constexpr int materialSidePx = GroundMaterials::sidePx;

/// A hash from 0 to 1 of a lattice cell. The lattice repeats after `cells`, which is a power of two.
float randomAt(glm::ivec2 cell, int cells, int seed) {
    cell &= cells - 1;
    uint32_t bits = (cell.x + 1021U * cell.y + 65599U * cells + 7919U * 1021U * seed) * 0x9E3779B1U;
    bits = (bits ^ bits >> 15U) * 0x85EBCA77U;
    return static_cast<float>((bits ^ bits >> 13U) >> 8U) * 0x1p-24F;
}

float smoothNoise(const glm::vec2& at, int cells, int seed) {
    const glm::vec2 scaled = at * static_cast<float>(cells);
    const glm::ivec2 cell(glm::floor(scaled));
    const glm::vec2 share = glm::smoothstep(0.F, 1.F, glm::fract(scaled));
    const auto row = [&](int y) {
        return glm::mix(randomAt(cell + glm::ivec2(0, y), cells, seed), randomAt(cell + glm::ivec2(1, y), cells, seed),
                        share.x);
    };
    return glm::mix(row(0), row(1), share.y);
}

/// Fractal value noise. Each finer octave weighs `gain` times the last.
float layeredNoise(const glm::vec2& at, int firstCells, float gain, int seed) {
    float sum = 0;
    float weights = 0;
    float weight = 1;
    for (int cells = firstCells; cells < materialSidePx; cells *= 2) {
        sum += weight * smoothNoise(at, cells, seed);
        weights += weight;
        weight *= gain;
    }
    return sum / weights;
}

struct Stone {
    /// 0 in a crack, and about 1 in a stone's middle.
    float inside;
    float ownRandom;
};

/// Cellular noise (Worley, 1996).
Stone stoneAt(const glm::vec2& at, int cells, int seed) {
    const glm::vec2 scaled = at * static_cast<float>(cells);
    float nearest = 9;
    float second = 9;
    float own = 0;
    for (int i = 0; i < 9; ++i) {
        const glm::ivec2 cell = glm::ivec2(glm::floor(scaled)) + glm::ivec2(i % 3, i / 3) - 1;
        const float distance = glm::distance(
            scaled, glm::vec2(cell) + glm::vec2(randomAt(cell, cells, seed), randomAt(cell, cells, seed + 1)));
        second = std::min(second, std::max(nearest, distance));
        if (distance < nearest) own = randomAt(cell, cells, seed + 2);
        nearest = std::min(nearest, distance);
    }
    return {std::min(2.5F * (second - nearest), 1.F), own};
}

struct MaterialSample {
    float height;
    float tone;
    float roughness;
};

std::array<MaterialSample, 4> materialsAt(const glm::vec2& at) {
    const float broad = layeredNoise(at, 4, 0.5F, 1);
    const float grain = layeredNoise(at, 16, 0.95F, 2);
    const float tufts = layeredNoise(at, 8, 0.8F, 3);
    const glm::vec2 bent = at + 0.09F * glm::vec2(broad, tufts);
    const Stone slab = stoneAt(bent, 8, 4);
    const Stone pebble = stoneAt(bent, 32, 7);
    const float rock = glm::smoothstep(0.F, 0.7F, slab.inside);
    const float loose = pebble.ownRandom > 0.75F ? pebble.inside : 0;
    return {{{0.5F * broad + rock * (0.08F + 0.25F * slab.ownRandom) + 0.17F * tufts,
              0.2F * rock + 0.2F * slab.ownRandom + 1.2F * grain - 0.33F, 0.45F + 0.5F * grain},
             {0.4F * broad + 0.6F * tufts, 1.3F * grain + 0.9F * tufts - 0.6F, 0.8F + 0.2F * tufts},
             {0.6F * broad + 0.25F * grain + 0.15F * loose, 0.6F * broad + 0.6F * grain + 0.3F * loose - 0.15F,
              1 - 0.4F * loose},
             {0.93F * layeredNoise(at, 4, 0.35F, 10) + 0.07F * grain, 0.3F + 0.7F * tufts, 0.25F + 0.35F * grain}}};
}

uint8_t toByte(float share) {
    return static_cast<uint8_t>(std::lround(255 * std::clamp(share, 0.F, 1.F)));
}

}  // namespace

GroundMaterials makeGroundMaterials() {
    // A rise of the whole height over 16 texels fills a byte's half.
    constexpr float slopeScale = 4;
    GroundMaterials made{Bytes(size_t{materialSidePx} * materialSidePx * 4 * GroundMaterials::LayerCount)};
    std::vector<std::array<MaterialSample, 4>> samples(size_t{materialSidePx} * materialSidePx);
    const auto sampleAt = [&](int x, int y) -> auto& {
        return samples[(y & (materialSidePx - 1)) * materialSidePx + (x & (materialSidePx - 1))];
    };
    for (int i = 0; i < materialSidePx * materialSidePx; ++i)
        samples[i] = materialsAt(glm::vec2(i % materialSidePx, i / materialSidePx) / float{materialSidePx});
    for (int i = 0; i < materialSidePx * materialSidePx; ++i) {
        const int x = i % materialSidePx;
        const int y = i / materialSidePx;
        for (int material = 0; material < 4; ++material) {
            const auto set = [&](GroundMaterials::Layer layer, float share) {
                made.texels[GroundMaterials::indexOf(layer, x, y, material)] = toByte(share);
            };
            const auto slope = [&](int right, int up) {
                return 0.5F + slopeScale * (sampleAt(x + right, y + up)[material].height -
                                            sampleAt(x - right, y - up)[material].height);
            };
            set(GroundMaterials::Height, samples[i][material].height);
            set(GroundMaterials::Tone, samples[i][material].tone);
            set(GroundMaterials::Roughness, samples[i][material].roughness);
            set(GroundMaterials::SlopeX, slope(1, 0));
            set(GroundMaterials::SlopeY, slope(0, 1));
        }
    }
    return made;
}

}  // namespace geodrape::terrain
