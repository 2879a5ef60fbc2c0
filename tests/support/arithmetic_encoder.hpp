#pragma once

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"

namespace geodrape::test {

/// LAZ's arithmetic encoder, after Amir Said's FastAC. It is written for clarity, and shares no code with the decoder
/// that it tests. Each model is created when its name and context are first used.
class ArithmeticEncoder {
public:
    void symbol(std::string_view name, unsigned context, unsigned size, unsigned value) {
        SymbolFrequencies& model = symbolModels_.try_emplace({name, context}, size).first->second;
        const uint32_t unit = width_ >> 15U;
        const uint32_t low = model.cumulative[value] * unit;
        narrow(low, (value + 1 == size ? width_ : model.cumulative[value + 1] * unit) - low);
        model.learn(value);
    }

    void raw(unsigned count, uint64_t bits) {
        for (; count > 19; count -= 16, bits >>= 16U) raw(16, bits);
        narrow(static_cast<uint32_t>(bits & ((1U << count) - 1)) * (width_ >> count), width_ >> count);
    }

    /// Codes the difference between two values of `bits` bits, and returns its magnitude.
    unsigned residual(std::string_view name, unsigned context, unsigned bits, uint32_t difference) {
        const int64_t error = static_cast<int32_t>(difference << (32 - bits)) >> (32 - bits);
        const auto magnitude = static_cast<unsigned>(std::bit_width<uint64_t>(error <= 0 ? -error : error - 1));
        symbol(name, context, bits + 1, magnitude);
        if (magnitude == 0) bit(name, error == 1);
        if (magnitude == 0 || magnitude == 32) return magnitude;
        const auto code = static_cast<uint32_t>(error < 0 ? error + (int64_t{1} << magnitude) - 1 : error - 1);
        const unsigned rawCount = std::max(magnitude, 8U) - 8;
        symbol(name, ~magnitude, 1U << (magnitude - rawCount), code >> rawCount);
        if (rawCount > 0) raw(rawCount, code);
        return magnitude;
    }

    Bytes finish() {
        for (int i = 0; i < 4; ++i) shiftOut();
        return bytes_;
    }

private:
    struct SymbolFrequencies {
        explicit SymbolFrequencies(unsigned size) : counts(size, 1), cumulative(size), period((size + 6) / 2) {
            rebuildCumulative();
        }

        void learn(unsigned value) {
            ++counts[value];
            if (++since < period) return;
            since = 0;
            period = std::min<size_t>(period * 5 / 4, (counts.size() + 6) * 8);
            if (total() > 32768) {
                for (uint32_t& count : counts) count = (count + 1) / 2;
            }
            rebuildCumulative();
        }
        void rebuildCumulative() {
            const uint32_t factor = 0x8000'0000U / total();
            std::exclusive_scan(counts.begin(), counts.end(), cumulative.begin(), 0U);
            for (uint32_t& edge : cumulative) edge = edge * factor >> 16U;
        }
        uint32_t total() const { return std::accumulate(counts.begin(), counts.end(), 0U); }

        std::vector<uint32_t> counts;
        std::vector<uint32_t> cumulative;
        size_t period;
        size_t since = 0;
    };

    struct BitFrequencies {
        uint32_t zeroProbability = 4096;
        uint32_t zeros = 1;
        uint32_t total = 2;
        uint32_t period = 4;
        uint32_t since = 0;
    };

    void bit(std::string_view name, bool one) {
        BitFrequencies& model = bitModels_[name];
        const uint32_t split = model.zeroProbability * (width_ >> 13U);
        narrow(one ? split : 0, one ? width_ - split : split);
        model.zeros += one ? 0 : 1;
        ++model.total;
        if (++model.since < model.period) return;
        if (model.total > 8192) {
            model.zeros = (model.zeros + 1) / 2;
            model.total = (model.total + 1) / 2;
            if (model.total == model.zeros) ++model.total;
        }
        model.zeroProbability = model.zeros * (0x8000'0000U / model.total) >> 18U;
        model.period = std::min(model.period * 5 / 4, 64U);
        model.since = 0;
    }

    void narrow(uint32_t low, uint32_t width) {
        low_ += low;
        for (size_t i = bytes_.size(); low_ < low && ++bytes_[--i] == 0;) continue;  // The carry.
        for (width_ = width; width_ < 1U << 24U; width_ <<= 8U) shiftOut();
    }

    void shiftOut() {
        bytes_.push_back(low_ >> 24U);
        low_ <<= 8U;
    }

    Bytes bytes_;
    uint32_t low_ = 0;
    uint32_t width_ = UINT32_MAX;
    std::map<std::pair<std::string_view, unsigned>, SymbolFrequencies> symbolModels_;
    std::map<std::string_view, BitFrequencies> bitModels_;
};

}  // namespace geodrape::test
