#include "formats/las/arithmetic_decoder.hpp"

namespace geodrape::formats {
namespace {

constexpr size_t decoderWindowBytes = size_t{64} << 10U;
constexpr size_t wordBytes = sizeof(uint32_t);

/// The factor that scales frequencies so that their total becomes 2^31.
uint32_t frequencyScale(uint32_t total) {
    return 0x8000'0000U / total;
}

}  // namespace

void SymbolModel::start() {
    // Enough buckets that few hold the edge of a likely symbol, and few enough to rebuild quickly.
    buckets_ = std::min(std::bit_ceil(size_) * 2, 512U);
    bucketShift_ = precisionBits - static_cast<unsigned>(std::countr_zero(buckets_));
    tables_.assign(buckets_ + 2 * size_ + 1, 1);
    total_ = size_;
    period_ = (size_ + 6) / 2;
}

void SymbolModel::refresh() {
    if (tables_.empty()) {
        start();
    } else {
        total_ += period_;
        period_ = std::min(period_ * 5 / 4, (size_ + 6) * 8);
    }
    if (total_ > 1U << precisionBits) {
        total_ = 0;
        for (uint16_t& count : std::span(symbolCounts(), size_)) {
            count = static_cast<uint16_t>((count + 1) / 2);
            total_ += count;
        }
    }
    untilRefresh_ = period_;
    rebuildCumulative();
}

void SymbolModel::rebuildCumulative() {
    uint16_t* first = firstInBucket();
    uint16_t* start = cumulative();
    const uint16_t* counts = symbolCounts();
    const uint32_t factor = frequencyScale(total_);
    const uint32_t roundUp = (1U << bucketShift_) - 1;

    // Each symbol marks the first bucket that starts at or after its cumulative frequency, and a running maximum fills
    // the gaps. A mark past the last bucket lands on the first cumulative frequency, which is set afterwards.
    std::fill_n(first, buckets_, 0);
    uint32_t sum = 0;
    for (uint32_t symbol = 1; symbol < size_; ++symbol) {
        sum += counts[symbol - 1];
        const uint32_t edge = sum * factor >> (31 - precisionBits);
        start[symbol] = static_cast<uint16_t>(edge);
        first[(edge + roundUp) >> bucketShift_] = static_cast<uint16_t>(symbol);
    }
    start[0] = 0;
    start[size_] = 1U << precisionBits;
    uint16_t highest = 0;
    for (uint16_t& symbol : std::span(first, buckets_)) symbol = highest = std::max(highest, symbol);
}

void BitModel::refresh() {
    total_ += period_;
    if (total_ > 1U << precisionBits) {
        zeros_ = (zeros_ + 1) / 2;
        total_ = std::max((total_ + 1) / 2, zeros_ + 1);
    }
    zeroProbability_ = zeros_ * frequencyScale(total_) >> (31 - precisionBits);
    untilRefresh_ = period_ = std::min(period_ * 5 / 4, 64U);
}

ArithmeticDecoder::ArithmeticDecoder(SourceRange bytes) : bytes_(std::move(bytes)) {
    slideWindow();
    offset_ = nextWord();
    at_ = wordBytes;
}

void ArithmeticDecoder::slideWindow() {
    windowStart_ += at_;
    at_ = 0;
    const SourceRange part = bytes_.part(windowStart_, decoderWindowBytes);
    window_.assign(part.length + wordBytes, 0);
    if (part.length > 0) part.source->readInto(part.start, std::span(window_).first(part.length));
    // The zero padding may be read after the last window only. After any other, the window must slide first.
    slideAt_ = part.length < decoderWindowBytes ? part.length + 1 : decoderWindowBytes - wordBytes;
}

ResidualModel::ResidualModel(unsigned valueBits, size_t contexts) : magnitudes_(symbolModels(contexts, valueBits + 1)) {
    leadingBits_.reserve(valueBits);
    for (unsigned magnitude = 1; magnitude <= valueBits; ++magnitude) {
        leadingBits_.emplace_back(1U << std::min(magnitude, modelledBits));
    }
}

}  // namespace geodrape::formats
