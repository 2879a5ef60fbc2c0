#include "formats/las/laz_skippers.hpp"

namespace geodrape::formats {
namespace {

// Version 1's codes when the step is not zero: multiples from 0, whose first and last are outliers, then a raw time.
constexpr unsigned oldLastMultiple = 509;
constexpr unsigned oldRawTime = 510;
constexpr unsigned oldCodeCount = 512;

// Version 2's codes: multiples 0 to 500 and -1 to -10, no change, a new sequence, and a switch to each other sequence.
constexpr unsigned lastPositive = 500;
constexpr unsigned lastNegative = 510;
constexpr unsigned newSequenceCode = 512;
constexpr unsigned codeCount = 516;

// Both versions' codes while the step is zero. Code 0 is no change, and version 2's switches follow these.
constexpr unsigned firstStepCode = 1;
constexpr unsigned fullTimeCode = 2;

void skipRaw64(ArithmeticDecoder& in) {
    in.rawBits(32);
    in.rawBits(32);
}

}  // namespace

GpsTimeSkipper::GpsTimeSkipper(unsigned version)
    : version_(version), withoutStep_(version == 1 ? 3 : 6), withStep_(version == 1 ? oldCodeCount : codeCount) {}

void GpsTimeSkipper::skip(ArithmeticDecoder& in) {
    if (version_ == 1) {
        skipVersion1(in);
    } else {
        skipVersion2(in);
    }
}

void GpsTimeSkipper::skipVersion1(ArithmeticDecoder& in) {
    Sequence& sequence = sequences_[0];
    if (sequence.step == 0) {
        const unsigned code = in.symbol(withoutStep_);
        if (code == firstStepCode) sequence.step = errors_.read(in, 0).value;
        if (code == fullTimeCode) skipRaw64(in);
        return;
    }
    const unsigned code = in.symbol(withStep_);
    if (code == oldRawTime) skipRaw64(in);
    if (code > oldLastMultiple) return;
    const uint32_t error = errors_.read(in, code == 1 ? 1 : code == 0 ? 2 : code < 10 ? 3 : code < 50 ? 4 : 5).value;
    if (code == 0) sequence.addOutlier(static_cast<uint32_t>(static_cast<int32_t>(sequence.step) / 4) + error);
    if (code == 1) sequence = {sequence.step + error, 0};
    if (code == oldLastMultiple) sequence.addOutlier(sequence.step * code + error);
}

void GpsTimeSkipper::skipVersion2(ArithmeticDecoder& in) {
    // A writer switches sequence at most once a point, so only a damaged stream reaches the limit.
    for (size_t switches = 0; switches < sequences_.size(); ++switches) {
        unsigned sequencesAhead = 0;
        if (sequences_[current_].step == 0) {
            const unsigned code = in.symbol(withoutStep_);
            if (code == firstStepCode) sequences_[current_] = {errors_.read(in, 0).value, 0};
            if (code < fullTimeCode) return;
            sequencesAhead = code - fullTimeCode;
        } else {
            const unsigned code = in.symbol(withStep_);
            if (code <= lastNegative) skipMultiple(in, code);
            if (code < newSequenceCode) return;
            sequencesAhead = code - newSequenceCode;
        }
        if (sequencesAhead == 0) {
            errors_.read(in, 8);
            in.rawBits(32);
            current_ = newest_ = (newest_ + 1) % sequences_.size();
            sequences_[current_] = {};
            return;
        }
        current_ = (current_ + sequencesAhead) % sequences_.size();
    }
}

void GpsTimeSkipper::skipMultiple(ArithmeticDecoder& in, unsigned code) {
    Sequence& sequence = sequences_[current_];
    if (code == 0 || code == lastPositive || code == lastNegative) {
        const uint32_t multiple = code <= lastPositive ? code : lastPositive - code;
        sequence.addOutlier(sequence.step * multiple + errors_.read(in, code == 0              ? 7
                                                                        : code == lastPositive ? 4
                                                                                               : 6)
                                                           .value);
        return;
    }
    errors_.read(in, code == 1 ? 1 : code < 10 ? 2 : code < lastPositive ? 3 : 5);
    if (code == 1) sequence.outliers = 0;
}

void WavePacketSkipper::skip(ArithmeticDecoder& in) {
    constexpr unsigned steppedOffset = 2;
    constexpr unsigned rawOffset = 3;
    in.symbol(descriptor_);
    offsetKind_ = in.symbol(offsetKinds_[offsetKind_]);
    if (offsetKind_ == steppedOffset) offsetStep_.read(in);
    if (offsetKind_ == rawOffset) skipRaw64(in);
    size_.read(in);
    returnTime_.read(in);
    for (size_t axis = 0; axis < 3; ++axis) direction_.read(in, axis);
}

void ExtraBytesSkipper::skip(ArithmeticDecoder& in) {
    for (size_t i = 0; i < differences_.size(); ++i) {
        if (version_ == 1) {
            errors_.read(in, i);
        } else {
            in.symbol(differences_[i]);
        }
    }
}

}  // namespace geodrape::formats
