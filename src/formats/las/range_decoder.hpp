#pragma once

#include <algorithm>
#include <bit>
#include <memory>
#include <vector>

#include "base/byte_source.hpp"

// LAZ's entropy coding. The models must adapt exactly as the writer's did, down to their rounding.
// All of these are values, so a decoder can be paused by copying it.

namespace geodrape {

struct ByteRange {
    std::shared_ptr<const ByteSource> source;
    uint64_t start = 0;
    uint64_t length = 0;

    /// The part of this range from `offset` on, of at most `most` bytes.
    ByteRange part(uint64_t offset, uint64_t most = UINT64_MAX) const {
        offset = std::min(offset, length);
        return {source, start + offset, std::min(most, length - offset)};
    }
    Bytes read() const { return source->read(start, length); }
    /// The same bytes, fetched now in one read, unless they are too many to hold.
    ByteRange held() const {
        constexpr uint64_t maxHeldBytes = uint64_t{64} << 20U;
        return length > maxHeldBytes ? *this : ByteRange{openBuffer(source->name(), read()), 0, length};
    }
};

/// The odds of each of `size` symbols, learnt from those seen. It costs nothing until its first use.
class SymbolModel {
public:
    static constexpr unsigned precisionBits = 15;

    explicit SymbolModel(unsigned size) : size_(size) {}

private:
    friend class RangeDecoder;

    void start();
    void refresh();
    void rebuildShares();

    // Three tables in one block: the first symbol of each bucket of the interval, where each symbol's share of the
    // interval starts (with an end mark), and how often each symbol has been seen.
    uint16_t* firstInBucket() { return tables_.data(); }
    uint16_t* shareStart() { return tables_.data() + buckets_; }
    uint16_t* seen() { return shareStart() + size_ + 1; }

    std::vector<uint16_t> tables_;
    uint32_t size_;
    uint32_t buckets_ = 0;
    uint32_t bucketShift_ = 0;
    uint32_t untilRefresh_ = 0;
    uint32_t period_ = 0;
    uint32_t total_ = 0;
};

/// The same for one bit.
class BitModel {
public:
    static constexpr unsigned precisionBits = 13;

private:
    friend class RangeDecoder;

    void refresh();

    uint32_t zeroShare_ = 1U << (precisionBits - 1);
    uint32_t zeros_ = 1;
    uint32_t total_ = 2;
    uint32_t period_ = 4;
    uint32_t untilRefresh_ = 4;
};

/// Reads one arithmetic-coded stream through a small window. Any bytes are safe: past the end it reads zeros.
class RangeDecoder {
public:
    explicit RangeDecoder(ByteRange bytes);

    /// A writer pads its stream so that this equals the stream's length after the last symbol.
    uint64_t usedBytes() const { return windowStart_ + at_; }
    bool overrun() const { return usedBytes() > bytes_.length; }
    uint64_t leftBytes() const { return overrun() ? 0 : bytes_.length - usedBytes(); }

    [[gnu::always_inline]] unsigned symbol(SymbolModel& model) {
        if (model.untilRefresh_ == 0) [[unlikely]] {
            model.refresh();
        }
        --model.untilRefresh_;
        constexpr uint32_t whole = 1U << SymbolModel::precisionBits;
        const uint32_t unit = width_ >> SymbolModel::precisionBits;
        const uint32_t target = std::min(offset_ / unit, whole - 1);
        const uint16_t* start = model.shareStart();
        size_t found = model.firstInBucket()[target >> model.bucketShift_];
        while (start[found + 1] <= target) ++found;
        ++model.seen()[found];
        const uint32_t low = start[found] * unit;
        // The last symbol also gets what rounding `unit` down has left over.
        const uint32_t end = start[found + 1];
        const uint32_t high = end * unit + (width_ & (whole - 1) & (0U - (end >> SymbolModel::precisionBits)));
        narrow(low, high - low);
        return static_cast<unsigned>(found);
    }

    unsigned bit(BitModel& model) {
        const uint32_t split = model.zeroShare_ * (width_ >> BitModel::precisionBits);
        const bool one = offset_ >= split;
        narrow(one ? split : 0, one ? width_ - split : split);
        model.zeros_ += one ? 0 : 1;
        if (--model.untilRefresh_ == 0) model.refresh();
        return one ? 1 : 0;
    }

    /// From 1 to 32 bits at even odds.
    uint32_t rawBits(unsigned count) {
        if (count <= maxBitsAtOnce) return fewBits(count);
        const uint32_t low = fewBits(16);
        return low | fewBits(count - 16) << 16U;
    }

private:
    static constexpr unsigned maxBitsAtOnce = 19;

    uint32_t fewBits(unsigned count) {
        const uint32_t unit = width_ >> count;
        const uint32_t bits = offset_ / unit;
        narrow(bits * unit, unit);
        return bits;
    }

    /// Goes into a part of the interval, and takes in as many bytes as widen it to 24 bits or more, with no branch.
    [[gnu::always_inline]] void narrow(uint32_t low, uint32_t width) {
        if (at_ >= slideAt_) [[unlikely]] {
            slideWindow();
        }
        const unsigned shift = static_cast<unsigned>(std::countl_zero(width | 1U)) & 24U;
        offset_ = static_cast<uint32_t>((uint64_t{offset_ - low} << 32U | nextWord()) << shift >> 32U);
        width_ = width << shift;
        at_ += shift / 8;
    }

    uint32_t nextWord() const { return __builtin_bswap32(loadLittle<uint32_t>(&window_[at_])); }
    void slideWindow();

    uint32_t width_ = UINT32_MAX;
    /// Where in the interval the stream's number lies.
    uint32_t offset_ = 0;
    size_t at_ = 0;
    size_t slideAt_ = 0;
    Bytes window_;
    uint64_t windowStart_ = 0;
    ByteRange bytes_;
};

/// How far a prediction was off: first the error's magnitude in bits, by context, then its value in that magnitude.
class ResidualModel {
public:
    struct Residual {
        /// Adds to the prediction, wrapping around.
        uint32_t value;
        unsigned magnitude;
    };

    explicit ResidualModel(unsigned valueBits, size_t contexts = 1);

    Residual read(RangeDecoder& in, size_t context = 0) {
        const unsigned magnitude = in.symbol(magnitudes_[context]);
        if (magnitude == 0) return {in.bit(zeroOrOne_), 0};
        if (magnitude == 32) return {0x8000'0000, 32};
        uint32_t code = in.symbol(leadingBits_[magnitude - 1]);
        if (magnitude > modelledBits) {
            code = code << (magnitude - modelledBits) | in.rawBits(magnitude - modelledBits);
        }
        // The upper half of the codes are the positive errors, from 2^(m-1) + 1; the lower the negative, from 1 - 2^m.
        const uint32_t negative = (code >> (magnitude - 1) & 1U) ^ 1U;
        return {code + 1 - (negative << magnitude), magnitude};
    }

private:
    static constexpr unsigned modelledBits = 8;

    std::vector<SymbolModel> magnitudes_;
    std::vector<SymbolModel> leadingBits_;
    BitModel zeroOrOne_;
};

/// A model for each value of a context.
inline std::vector<SymbolModel> symbolModels(size_t contexts, unsigned size) {
    return {contexts, SymbolModel(size)};
}

}  // namespace geodrape
