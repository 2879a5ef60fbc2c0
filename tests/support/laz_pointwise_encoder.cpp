#include <deque>
#include <utility>

#include "support/laz_encoder.hpp"

namespace geodrape::test {
namespace {

class GpsTimeEncoder {
public:
    GpsTimeEncoder(unsigned version, uint64_t first) : old_(version == 1) { sequences_[0].time = first; }

    void write(ArithmeticEncoder& out, uint64_t time) {
        Sequence& sequence = sequences_[current_];
        const auto code = [&](unsigned withoutStep, unsigned withStep) {
            if (sequence.step == 0) return out.symbol("time without step", 0, old_ ? 3 : 6, withoutStep);
            out.symbol("time with step", 0, old_ ? 512 : 516, withStep);
        };
        const auto step = static_cast<int32_t>(time - sequence.time);
        if (time == sequence.time) {
            code(0, 511);
        } else if (sequence.reaches(time) && sequence.step == 0) {
            code(1, 0);
            out.residual("time", 0, 32, step);
            sequence = {time, step, 0};
        } else if (sequence.reaches(time)) {
            const auto multiple = static_cast<int>(
                std::clamp(std::round(1.0 * step / sequence.step), old_ ? 0.0 : -10.0, old_ ? 509.0 : 500.0));
            code(0, multiple < 0 ? 500 - multiple : multiple);
            writeMultiple(out, sequence, step, multiple);
        } else if (old_) {
            code(2, 510);
            out.raw(64, time);
        } else {
            unsigned ahead = 3;
            while (ahead > 0 && !sequences_[(current_ + ahead) % 4].reaches(time)) --ahead;
            code(2 + ahead, 512 + ahead);
            current_ = ahead > 0 ? (current_ + ahead) % 4 : ++newest_ % 4;
            if (ahead > 0) return write(out, time);
            out.residual("time", 8, 32, (time >> 32U) - (sequence.time >> 32U));
            out.raw(32, time);
            sequences_[current_] = {};
        }
        sequences_[current_].time = time;
    }

private:
    struct Sequence {
        uint64_t time = 0;
        int32_t step = 0;
        int outliers = 0;

        bool reaches(uint64_t other) const { return other - time + 0x8000'0000U <= UINT32_MAX; }
    };

    void writeMultiple(ArithmeticEncoder& out, Sequence& sequence, int32_t step, int multiple) const {
        // The lowest multiple of each context.
        const auto contexts =
            old_ ? std::map<int, unsigned>{{0, 2}, {1, 1}, {2, 3}, {10, 4}, {50, 5}}
                 : std::map<int, unsigned>{{-10, 6}, {-9, 5}, {0, 7}, {1, 1}, {2, 2}, {10, 3}, {500, 4}};
        const int64_t guess = old_ && multiple == 0 ? sequence.step / 4 : int64_t{sequence.step} * multiple;
        out.residual("time", std::prev(contexts.upper_bound(multiple))->second, 32, step - guess);
        if (multiple == 1) sequence = {sequence.time, old_ ? step : sequence.step, 0};
        const bool outlier = multiple == 0 || multiple == -10 || multiple == (old_ ? 509 : 500);
        if (outlier && ++sequence.outliers > 3) sequence = {sequence.time, step, 0};
    }

    bool old_;
    std::array<Sequence, 4> sequences_;
    unsigned current_ = 0;
    unsigned newest_ = 0;
};

class PointwiseEncoder {
public:
    PointwiseEncoder(const LasOptions& options, unsigned version, Record first)
        : options_(options),
          version_(version),
          hasTime_(options.format != 0 && options.format != 2),
          times_(version, hasTime_ ? loadLittle<uint64_t>(first + 20) : 0) {}

    void write(Record last, Record now) {
        version_ == 1 ? writePoint10Version1(last, now) : writePoint10(last, now);
        if (hasTime_) times_.write(out_, loadLittle<uint64_t>(now + 20));
        if (const size_t at = options_.colourAt()) writeColour(out_, version_, 0, last + at, now + at);
        const size_t extraAt = options_.recordBytes() - options_.extraBytes;
        if (options_.format >= 4) writeWave(last + extraAt - 29, now + extraAt - 29);
        for (size_t i = extraAt; i < options_.recordBytes(); ++i) {
            if (version_ == 1) out_.residual("extra", i, 8, now[i] - last[i]);
            if (version_ == 2) out_.symbol("extra", i, 256, (now[i] - last[i]) & 255);
        }
    }

    Bytes finish() { return out_.finish(); }

private:
    static unsigned lowChanges(Record last, Record now) {
        return bitIf(now[15] != last[15], 3) | bitIf(now[16] != last[16], 2) | bitIf(now[17] != last[17], 1) |
               bitIf(u16(now + 18) != u16(last + 18), 0);
    }

    void writeChained(std::string_view name, unsigned last, unsigned now) {
        if (now != last) out_.symbol(name, last, 256, now);
    }

    void writeUserAndSource(Record last, Record now) {
        writeChained("user", last[17], now[17]);
        if (u16(now + 18) != u16(last + 18)) out_.residual("source", 0, 16, u16(now + 18) - u16(last + 18));
    }

    void writePoint10Version1(Record last, Record now) {
        std::array<unsigned, 2> magnitudes{};
        for (unsigned axis = 0; axis < 2; ++axis) {
            std::deque<int32_t>& steps = oldSteps_[axis];
            std::array sorted{steps[0], steps[1], steps[2]};
            std::ranges::sort(sorted);
            const uint32_t step = u32(now + 4 * axis) - u32(last + 4 * axis);
            magnitudes[axis] = out_.residual(axis == 0 ? "x" : "y", std::min(magnitudes[0], 19U), 32, step - sorted[1]);
            steps.pop_front();
            steps.push_back(static_cast<int32_t>(step));
        }
        const unsigned meanMagnitude = (magnitudes[0] + magnitudes[1]) / 2;
        out_.residual("z", std::min(meanMagnitude, 19U), 32, u32(now + 8) - u32(last + 8));
        const uint32_t intensityStep = u16(now + 12) - u16(last + 12);
        out_.symbol("changes", 0, 64,
                    bitIf(intensityStep != 0, 5) | bitIf(now[14] != last[14], 4) | lowChanges(last, now));
        if (intensityStep != 0) out_.residual("intensity", 0, 16, intensityStep);
        writeChained("returns", last[14], now[14]);
        writeChained("class", last[15], now[15]);
        if (now[16] != last[16]) out_.residual("angle", meanMagnitude < 3 ? 1 : 0, 8, now[16] - last[16]);
        writeUserAndSource(last, now);
    }

    void writePoint10(Record last, Record now) {
        const int number = now[14] & 7;
        const int count = now[14] >> 3 & 7;
        const unsigned kind = std::string_view(
                                  "ponmlkji"
                                  "oabdgkkj"
                                  "nbcehllk"
                                  "mdefimml"
                                  "lghijnnm"
                                  "kklmnoon"
                                  "jklmnopo"
                                  "ijklmnop")[8 * count + number] -
                              'a';
        const uint32_t intensityStep = u16(now + 12) - std::exchange(intensities_[kind], u16(now + 12));
        out_.symbol("changes", 0, 64,
                    bitIf(now[14] != last[14], 5) | bitIf(intensityStep != 0, 4) | lowChanges(last, now));
        writeChained("returns", last[14], now[14]);
        if (intensityStep != 0) out_.residual("intensity", std::min(kind, 3U), 16, intensityStep);
        writeChained("class", last[15], now[15]);
        if (now[16] != last[16]) out_.symbol("angle", now[14] >> 6 & 1, 256, (now[16] - last[16]) & 255);
        writeUserAndSource(last, now);
        positions_.write(out_, out_, "xyz", last, now, kind, number, count);
    }

    void writeWave(Record last, Record now) {
        out_.symbol("descriptor", 0, 256, now[0]);
        const uint64_t step = loadLittle<uint64_t>(now + 1) - loadLittle<uint64_t>(last + 1);
        const unsigned kind = step == 0 ? 0 : step == u32(last + 9) ? 1 : step <= INT32_MAX ? 2 : 3;
        out_.symbol("offset kind", std::exchange(offsetKind_, kind), 4, kind);
        if (kind == 2) out_.residual("offset", 0, 32, step - std::exchange(offsetStep_, step));
        if (kind == 3) out_.raw(64, loadLittle<uint64_t>(now + 1));
        for (unsigned at = 9; at < 29; at += 4) {
            out_.residual(at == 9    ? "wave size"
                          : at == 13 ? "wave time"
                                     : "wave direction",
                          at, 32, u32(now + at) - u32(last + at));
        }
    }

    const LasOptions& options_;
    unsigned version_;
    bool hasTime_;
    ArithmeticEncoder out_;
    GpsTimeEncoder times_;
    Positions positions_;
    std::array<uint32_t, 16> intensities_{};
    std::array<std::deque<int32_t>, 2> oldSteps_{std::deque<int32_t>(3), std::deque<int32_t>(3)};
    unsigned offsetKind_ = 0;
    uint64_t offsetStep_ = 0;
};

}  // namespace

Bytes encodePointwiseChunk(ByteSpan records, const LasOptions& options, unsigned version) {
    const size_t length = options.recordBytes();
    PointwiseEncoder encoder(options, version, records.data());
    for (size_t at = length; at < records.size(); at += length) encoder.write(&records[at - length], &records[at]);
    Bytes chunk(records.data(), records.data() + length);
    appendBytes(chunk, encoder.finish());
    return chunk;
}

}  // namespace geodrape::test
