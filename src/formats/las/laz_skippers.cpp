#include "formats/las/laz_skippers.hpp"

namespace geodrape {
namespace {

// Version 1's codes, once there is a step: multiples from 0, of which the first and the last are outliers, then these.
constexpr unsigned oldLastMultiple = 509;
constexpr unsigned oldRawTime = 510;
constexpr unsigned oldCodeCount = 512;

// Version 2's: multiples 0 to 500 and -1 to -10, then no change, a new run, and a move to each of the other runs.
constexpr unsigned lastPositive = 500;
constexpr unsigned lastNegative = 510;
constexpr unsigned newRun = 512;
constexpr unsigned codeCount = 516;

// Both versions' codes while there is no step. Code 0 is no change, and version 2 goes on with the moves.
constexpr unsigned firstStep = 1;
constexpr unsigned leap = 2;

void skipRaw64(RangeDecoder& in) {
    in.rawBits(32);
    in.rawBits(32);
}

}  // namespace

TimeSkipper::TimeSkipper(unsigned version)
    : version_(version), withoutStep_(version == 1 ? 3 : 6), withStep_(version == 1 ? oldCodeCount : codeCount) {}

void TimeSkipper::skip(RangeDecoder& in) {
    if (version_ == 1) {
        skipVersion1(in);
    } else {
        skipVersion2(in);
    }
}

void TimeSkipper::skipVersion1(RangeDecoder& in) {
    Run& run = runs_[0];
    if (run.step == 0) {
        const unsigned code = in.symbol(withoutStep_);
        if (code == firstStep) run.step = errors_.read(in, 0).value;
        if (code == leap) skipRaw64(in);
        return;
    }
    const unsigned code = in.symbol(withStep_);
    if (code == oldRawTime) skipRaw64(in);
    if (code > oldLastMultiple) return;
    const uint32_t error = errors_.read(in, code == 1 ? 1 : code == 0 ? 2 : code < 10 ? 3 : code < 50 ? 4 : 5).value;
    if (code == 0) run.addOutlier(static_cast<uint32_t>(static_cast<int32_t>(run.step) / 4) + error);
    if (code == 1) run = {run.step + error, 0};
    if (code == oldLastMultiple) run.addOutlier(run.step * code + error);
}

void TimeSkipper::skipVersion2(RangeDecoder& in) {
    // A writer moves to another run once at most, so the limit ends only the moves of a damaged stream.
    for (size_t moves = 0; moves < runs_.size(); ++moves) {
        unsigned runsAhead = 0;
        if (runs_[current_].step == 0) {
            const unsigned code = in.symbol(withoutStep_);
            if (code == firstStep) runs_[current_] = {errors_.read(in, 0).value, 0};
            if (code < leap) return;
            runsAhead = code - leap;
        } else {
            const unsigned code = in.symbol(withStep_);
            if (code <= lastNegative) skipMultiple(in, code);
            if (code < newRun) return;
            runsAhead = code - newRun;
        }
        if (runsAhead == 0) {
            errors_.read(in, 8);
            in.rawBits(32);
            current_ = newest_ = (newest_ + 1) % runs_.size();
            runs_[current_] = {};
            return;
        }
        current_ = (current_ + runsAhead) % runs_.size();
    }
}

void TimeSkipper::skipMultiple(RangeDecoder& in, unsigned code) {
    Run& run = runs_[current_];
    if (code == 0 || code == lastPositive || code == lastNegative) {
        const uint32_t multiple = code <= lastPositive ? code : lastPositive - code;
        run.addOutlier(run.step * multiple + errors_.read(in, code == 0 ? 7 : code == lastPositive ? 4 : 6).value);
        return;
    }
    errors_.read(in, code == 1 ? 1 : code < 10 ? 2 : code < lastPositive ? 3 : 5);
    if (code == 1) run.outliers = 0;
}

void WaveSkipper::skip(RangeDecoder& in) {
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

void ExtraBytesSkipper::skip(RangeDecoder& in) {
    for (size_t i = 0; i < differences_.size(); ++i) {
        if (version_ == 1) {
            errors_.read(in, i);
        } else {
            in.symbol(differences_[i]);
        }
    }
}

}  // namespace geodrape
