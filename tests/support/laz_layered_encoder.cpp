#include <utility>

#include "support/laz_encoder.hpp"

namespace geodrape::test {
namespace {

unsigned channelOf(Record record) {
    return record[15] >> 4U & 3U;
}

unsigned flagsOf(Record record) {
    return (record[15] & 15U) | (record[15] >> 6U) << 4U;
}

/// LASzip's return map, which is symmetric, written as rules instead of a table.
unsigned returnContextOf(int number, int count) {
    const auto [low, high] = std::minmax(number, count);
    if (low == 0) return high < 6 ? high : high == 6 ? 3 : high < 9 ? 4 : 5;
    if (low == 1) return high < 3 ? high - 1 : 3;
    if (low == 2) return high == 2 ? 2 : high < 11 ? 4 : 3;
    return high - low <= (low < 11 ? 0 : 1) ? 5 : 4;
}

class LayeredEncoder {
public:
    LayeredEncoder(const LasOptions& options, unsigned version, Record first)
        : options_(options), version_(version), first_(first), current_(channelOf(first)), colourSlot_(current_) {
        open(current_, first);
        colours_[current_] = first;
    }

    void write(Record now) {
        const unsigned from = std::exchange(current_, channelOf(now));
        const Channel& left = channels_.at(from);
        const int leftNumber = left.last[14] & 15;
        const unsigned context =
            bitIf(leftNumber == 1, 0) | bitIf(leftNumber >= left.last[14] >> 4, 1) | bitIf(left.newTime, 2);
        Channel& channel = open(current_, left.last);
        const Record last = std::exchange(channel.last, now);
        channel.newTime = loadLittle<uint64_t>(now + 22) != loadLittle<uint64_t>(last + 22);

        const int number = now[14] & 15;
        const int count = now[14] >> 4;
        const unsigned move = (number - last[14]) & 15;
        const unsigned moveCode = move < 2 ? move : move == 15 ? 2 : 3;
        ArithmeticEncoder& xy = layers_[0];
        xy.symbol("changes", 8 * from + context, 128,
                  bitIf(current_ != from, 6) | bitIf(channel.newTime, 4) | bitIf(count != last[14] >> 4, 2) | moveCode);
        if (current_ != from) xy.symbol("channel", from, 3, (current_ + 3 - from) % 4);
        if (count != last[14] >> 4) xy.symbol("count", 16 * current_ + (last[14] >> 4), 16, count);
        if (moveCode == 3 && channel.newTime) xy.symbol("number", 16 * current_ + (last[14] & 15), 16, number);
        if (moveCode == 3 && !channel.newTime) xy.symbol("move", current_, 13, move - 2);

        const std::string_view name = std::string_view("abcdefghijkl").substr(3 * current_, 3);
        channel.positions.write(xy, layers_[1], name, last, now,
                                2 * returnContextOf(number, count) + bitIf(channel.newTime, 0), number, count);
        writeAttributes(channel, name, last, bitIf(number == 1, 1) | bitIf(number >= count, 0));
        if (options_.colourAt() != 0) writeChannelColour(now, current_ != from);
    }

    Bytes finish(uint32_t count) {
        const size_t layers = std::array{9, 10, 11, 10, 12}.at(options_.format - 6) + options_.extraBytes;
        Bytes head(first_, first_ + options_.recordBytes());
        appendLittle(head, count);
        Bytes body;
        for (size_t i = 0; i < layers; ++i) {
            const bool shown = i < 5 || (i == 9 && options_.colourAt() != 0);
            const Bytes layer = !shown ? Bytes(i % 4, 0xA5) : i < 2 || varies_[i] ? layers_[i].finish() : Bytes();
            appendLittle<uint32_t>(head, layer.size());
            appendBytes(body, layer);
        }
        appendBytes(head, body);
        return head;
    }

private:
    struct Channel {
        Record last;
        bool newTime;
        Positions positions;
        std::vector<uint32_t> intensities;
    };

    Channel& open(unsigned channel, Record from) {
        if (!channels_.contains(channel))
            channels_[channel] = {from, false, {u32(from + 8)}, std::vector(8, u16(from + 12))};
        return channels_.at(channel);
    }

    void writeAttributes(Channel& channel, std::string_view name, Record last, unsigned ends) {
        const Record now = channel.last;
        layers_[2].symbol(name, last[16] % 32 * 2 + bitIf(ends == 3, 0), 256, now[16]);
        layers_[3].symbol(name, flagsOf(last), 64, flagsOf(now));
        uint32_t& usual = channel.intensities[2 * ends + bitIf(channel.newTime, 0)];
        layers_[4].residual(name, ends, 16, u16(now + 12) - std::exchange(usual, u16(now + 12)));
        varies_[2] |= now[16] != first_[16];
        varies_[3] |= flagsOf(now) != flagsOf(first_);
        varies_[4] |= u16(now + 12) != u16(first_ + 12);
    }

    void writeChannelColour(Record now, bool channelChanged) {
        const unsigned left = std::exchange(colourSlot_, version_ == 4 || channelChanged ? current_ : 0);
        const bool fresh = colours_.try_emplace(colourSlot_, colours_.at(left)).second;
        const Record last = std::exchange(colours_.at(fresh || version_ == 4 ? colourSlot_ : left), now);
        writeColour(layers_[9], version_, colourSlot_, last + 30, now + 30);
        varies_[9] |= !std::equal(now + 30, now + 36, first_ + 30);
    }

    const LasOptions& options_;
    unsigned version_;
    Record first_;
    unsigned current_;
    unsigned colourSlot_;
    std::map<unsigned, Channel> channels_;
    std::map<unsigned, Record> colours_;
    std::array<ArithmeticEncoder, 10> layers_;
    std::array<bool, 10> varies_{};
};

}  // namespace

Bytes encodeLayeredChunk(ByteSpan records, const LasOptions& options, unsigned version) {
    const size_t length = options.recordBytes();
    LayeredEncoder encoder(options, version, records.data());
    for (size_t at = length; at < records.size(); at += length) encoder.write(&records[at]);
    return encoder.finish(records.size() / length);
}

}  // namespace geodrape::test
