#pragma once

#include <algorithm>
#include <bit>
#include <memory>
#include <stop_token>
#include <vector>

#include "base/byte_source.hpp"

// The adaptive arithmetic coding of LAZ, which Martin Isenburg's LASzip takes from Amir Said's FastAC; see Said,
// "Introduction to Arithmetic Coding - Theory and Practice" (2004). The models must adapt exactly as the writer's did,
// down to their rounding. All of these types are copyable, so a copy saves a decoder's state.

namespace geodrape::formats {

/// A range of bytes within a ByteSource.
struct SourceRange {
    std::shared_ptr<const ByteSource> source;
    uint64_t start = 0;
    uint64_t length = 0;

    /// The part of this range from `offset` on, of at most `maxLength` bytes.
    SourceRange part(uint64_t offset, uint64_t maxLength = UINT64_MAX) const {
        offset = std::min(offset, length);
        return {source, start + offset, std::min(maxLength, length - offset)};
    }
    Bytes read() const { return source->read(start, length); }
    /// The same bytes in a memory buffer, fetched in one read. A range that is too large is returned unchanged.
    SourceRange buffered(const std::stop_token& stop = {}) const {
        constexpr uint64_t maxBufferedBytes = uint64_t{64} << 20U;
        return length > maxBufferedBytes
                   ? *this
                   : SourceRange{openBuffer(source->name(), source->read(start, length, stop)), 0, length};
    }
};

/// An adaptive model of the probabilities of `size` symbols. It allocates nothing until its first use.
class SymbolModel {
public:
    static constexpr unsigned precisionBits = 15;

    explicit SymbolModel(unsigned size) : size_(size) {}

private:
    friend class ArithmeticDecoder;

    void start();
    void refresh();
    void rebuildCumulative();

    // Three tables in one allocation: the first symbol in each bucket of the interval, the scaled cumulative
    // frequencies (with an end mark), and the count of each symbol.
    uint16_t* firstInBucket() { return tables_.data(); }
    uint16_t* cumulative() { return tables_.data() + buckets_; }
    uint16_t* symbolCounts() { return cumulative() + size_ + 1; }

    std::vector<uint16_t> tables_;
    uint32_t size_;
    uint32_t buckets_ = 0;
    uint32_t bucketShift_ = 0;
    uint32_t untilRefresh_ = 0;
    uint32_t period_ = 0;
    uint32_t total_ = 0;
};

/// An adaptive model of the probability of one bit.
class BitModel {
public:
    static constexpr unsigned precisionBits = 13;

private:
    friend class ArithmeticDecoder;

    void refresh();

    uint32_t zeroProbability_ = 1U << (precisionBits - 1);
    uint32_t zeros_ = 1;
    uint32_t total_ = 2;
    uint32_t period_ = 4;
    uint32_t untilRefresh_ = 4;
};

/// Reads one arithmetic-coded stream through a small window. Any bytes are safe: past the end it reads zeros.
class ArithmeticDecoder {
public:
    explicit ArithmeticDecoder(SourceRange bytes);

    /// The bytes consumed so far. A writer pads its stream so that this equals the stream's length after the last
    /// symbol.
    uint64_t usedBytes() const { return windowStart_ + at_; }
    bool overrun() const { return usedBytes() > bytes_.length; }
    uint64_t remainingBytes() const { return overrun() ? 0 : bytes_.length - usedBytes(); }

    [[gnu::always_inline]] unsigned symbol(SymbolModel& model) {
        if (model.untilRefresh_ == 0) [[unlikely]] {
            model.refresh();
        }
        --model.untilRefresh_;
        constexpr uint32_t whole = 1U << SymbolModel::precisionBits;
        const uint32_t unit = width_ >> SymbolModel::precisionBits;
        const uint32_t target = std::min(offset_ / unit, whole - 1);
        const uint16_t* start = model.cumulative();
        size_t found = model.firstInBucket()[target >> model.bucketShift_];
        while (start[found + 1] <= target) ++found;
        ++model.symbolCounts()[found];
        const uint32_t low = start[found] * unit;
        // The last symbol also gets what rounding `unit` down has left over.
        const uint32_t end = start[found + 1];
        const uint32_t high = end * unit + (width_ & (whole - 1) & (0U - (end >> SymbolModel::precisionBits)));
        narrow(low, high - low);
        return static_cast<unsigned>(found);
    }

    unsigned bit(BitModel& model) {
        const uint32_t split = model.zeroProbability_ * (width_ >> BitModel::precisionBits);
        const bool one = offset_ >= split;
        narrow(one ? split : 0, one ? width_ - split : split);
        model.zeros_ += one ? 0 : 1;
        if (--model.untilRefresh_ == 0) model.refresh();
        return one ? 1 : 0;
    }

    /// Reads 1 to 32 bits that were coded without a model.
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

    /// Narrows the interval, then renormalises it to a width of 24 bits or more, without a branch for each byte.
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
    /// The position of the code value within the interval.
    uint32_t offset_ = 0;
    size_t at_ = 0;
    size_t slideAt_ = 0;
    Bytes window_;
    uint64_t windowStart_ = 0;
    SourceRange bytes_;
};

/// Decodes a prediction's residual, as LASzip's IntegerCompressor does: first its magnitude in bits, by context, and
/// then its value within that magnitude.
class ResidualModel {
public:
    struct Residual {
        /// To be added to the prediction, with wrap-around.
        uint32_t value;
        /// The number of bits in the residual.
        unsigned magnitude;
    };

    explicit ResidualModel(unsigned valueBits, size_t contexts = 1);

    Residual read(ArithmeticDecoder& in, size_t context = 0) {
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

}  // namespace geodrape::formats
