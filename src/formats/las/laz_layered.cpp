#include "formats/las/laz_decoder.hpp"
#include "formats/las/laz_predictors.hpp"

namespace geodrape {
namespace {

constexpr size_t channelCount = 4;

/// The layers that are shown. Those of angles, user data, sources, times and all after the colour are never decoded.
enum Layer : size_t { Plan, Height, Class, Flags, Intensity, Rgb, ShownLayers };
constexpr std::array<size_t, ShownLayers> placeInChunk{0, 1, 2, 3, 4, 9};

/// A layer is left out of a chunk in which its value never changes.
using Layers = std::array<std::optional<RangeDecoder>, ShownLayers>;

/// Bits of the symbol that opens each point. The lowest two tell how the return's number moves.
constexpr unsigned newEchoCountBit = 0x04;
constexpr unsigned newTimeBit = 0x10;
constexpr unsigned newChannelBit = 0x40;

/// The format's table of kinds of return, by the count of returns and the return's number.
constexpr char echoKinds[16][17] = {
    "0123453445555555", "1013333333333333", "2124444444433333", "3345444444444444",
    "4344544444444444", "5344454444444444", "3344445444444444", "4344444544444444",
    "4344444454444444", "5344444445444444", "5344444444544444", "5334444444455444",
    "5334444444455544", "5334444444445554", "5334444444444555", "5334444444444455",
};

/// What a point leaves for the next to be predicted from.
struct Values {
    glm::uvec3 position;
    Echo echo;
    unsigned classification;
    /// The four class flags, the scan's direction and its edge.
    unsigned flags;
    uint16_t intensity;
};

Values valuesOf(const uint8_t* record) {
    return {.position = loadLittle<glm::uvec3>(record),
            .echo = {.number = record[14] & 15U, .count = unsigned{record[14]} >> 4U},
            .classification = record[16],
            .flags = (record[15] & 0x0FU) | (record[15] >> 2U & 0x30U),
            .intensity = loadLittle<uint16_t>(record + 12)};
}

/// The points of one of a scanner's channels are predicted from each other.
class Channel {
public:
    explicit Channel(const Values& first) : last_(first), position_(first.position, first.position.z) {
        intensities_.fill(first.intensity);
    }

    const Values& last() const { return last_; }

    unsigned readChanges(RangeDecoder& in) {
        return in.symbol(changes_[(isFirst() ? 1 : 0) + (isLast() ? 2 : 0) + 4 * newTime_]);
    }
    unsigned readChannelsAhead(RangeDecoder& in) { return in.symbol(channelsAhead_) + 1; }

    void readPoint(Layers& layers, unsigned changes) {
        newTime_ = (changes & newTimeBit) != 0 ? 1 : 0;
        readEcho(*layers[Plan], changes);
        const auto kind = static_cast<unsigned>(echoKinds[last_.echo.count][last_.echo.number] - '0');
        position_.readPlan(*layers[Plan], last_.echo, 2 * kind + newTime_);
        if (layers[Height]) position_.readHeight(*layers[Height], last_.echo);
        last_.position = position_.position();

        const unsigned ends = (isFirst() ? 2 : 0) + (isLast() ? 1 : 0);
        if (layers[Class]) {
            last_.classification = layers[Class]->symbol(classes_[last_.classification % 32 * 2 + (ends == 3 ? 1 : 0)]);
        }
        if (layers[Flags]) last_.flags = layers[Flags]->symbol(flags_[last_.flags]);
        if (layers[Intensity]) {
            uint16_t& usual = intensities_[2 * ends + newTime_];
            last_.intensity = usual =
                static_cast<uint16_t>(usual + intensityErrors_.read(*layers[Intensity], ends).value);
        }
    }

private:
    bool isFirst() const { return last_.echo.number == 1; }
    bool isLast() const { return last_.echo.number >= last_.echo.count; }

    void readEcho(RangeDecoder& in, unsigned changes) {
        Echo& echo = last_.echo;
        if ((changes & newEchoCountBit) != 0) echo.count = in.symbol(echoCounts_[echo.count]);
        constexpr std::array<unsigned, 3> nearMoves{0, 1, 15};
        if (const unsigned move = changes & 3U; move < nearMoves.size()) {
            echo.number = (echo.number + nearMoves[move]) % 16;
        } else if (newTime_ != 0) {
            echo.number = in.symbol(echoNumbers_[echo.number]);
        } else {
            echo.number = (echo.number + 2 + in.symbol(farMoves_)) % 16;
        }
    }

    Values last_;
    unsigned newTime_ = 0;
    PositionPredictor position_;
    std::array<uint16_t, 8> intensities_{};
    std::vector<SymbolModel> changes_ = symbolModels(8, 128);
    SymbolModel channelsAhead_{channelCount - 1};
    std::vector<SymbolModel> echoCounts_ = symbolModels(16, 16);
    std::vector<SymbolModel> echoNumbers_ = symbolModels(16, 16);
    SymbolModel farMoves_{13};
    std::vector<SymbolModel> classes_ = symbolModels(64, 256);
    std::vector<SymbolModel> flags_ = symbolModels(64, 64);
    ResidualModel intensityErrors_{16, 4};
};

/// Colours have a predictor for each channel too. Version 3 has two slips in choosing it, which its files depend on:
/// it uses channel 0's unless the channel has just changed, and on coming back to a predictor it predicts from, and
/// overwrites, the colour of the one that it has left.
class ChannelColours {
public:
    ChannelColours(unsigned version, size_t channel, const Colour& first) : slips_(version < 4), current_(channel) {
        slots_[channel].emplace(first);
    }

    Colour read(RangeDecoder& in, size_t channel, bool channelChanged) {
        Colour* previous = &slots_[current_]->colour;
        current_ = slips_ && !channelChanged ? 0 : channel;
        std::optional<Slot>& slot = slots_[current_];
        if (!slot) {
            previous = &slot.emplace(*previous).colour;
        } else if (!slips_) {
            previous = &slot->colour;
        }
        return *previous = slot->predictor.read(in, *previous);
    }

private:
    struct Slot {
        explicit Slot(const Colour& first) : colour(first) {}
        Colour colour;
        ColourPredictor predictor;
    };

    bool slips_;
    size_t current_;
    std::array<std::optional<Slot>, channelCount> slots_;
};

class LayeredDecoder final : public LazDecoder {
public:
    LayeredDecoder(const LazSetup& setup, const ByteRange& bytes) : layout_(setup.layout) {
        const std::optional<LayeredHead> head = readLayeredHead(setup, bytes);
        if (!head) return;
        const uint8_t* record = head->firstRecord.data();
        layout_.unpack(record, {&point_, 1});
        leftPoints_ = head->points;
        current_ = record[15] >> 4U & 3U;
        channels_[current_].emplace(valuesOf(record));
        colours_.emplace(setup.colourVersion, current_, point_.colour);
        for (size_t layer = 0; layer < (setup.colourVersion != 0 ? ShownLayers : Rgb); ++layer) {
            const uint64_t start = head->layerStarts[placeInChunk[layer]];
            const uint64_t length = head->layerStarts[placeInChunk[layer] + 1] - start;
            if (length > 0 || layer == Plan) layers_[layer].emplace(bytes.part(start, length));
        }
    }

    void decode(size_t count, std::vector<FilePoint>& points) override {
        count = std::min(count, leftPoints_);
        if (points.empty()) points.reserve(count);
        for (; count > 0; --count, --leftPoints_) {
            if (started_ && !advance()) return;
            started_ = true;
            points.push_back(point_);
        }
    }

    uint64_t leftBytes() const override {
        uint64_t most = 0;
        for (const auto& layer : layers_) most = std::max(most, layer ? layer->leftBytes() : 0);
        return most;
    }

    std::unique_ptr<LazDecoder> clone() const override { return std::make_unique<LayeredDecoder>(*this); }

private:
    /// False if a layer ran out first.
    bool advance() {
        const unsigned changes = channels_[current_]->readChanges(*layers_[Plan]);
        const bool channelChanged = (changes & newChannelBit) != 0;
        if (channelChanged) changeChannel();
        Channel& channel = *channels_[current_];
        channel.readPoint(layers_, changes);
        if (layers_[Rgb]) point_.colour = colours_->read(*layers_[Rgb], current_, channelChanged);

        const Values& values = channel.last();
        point_.position = layout_.position(values.position);
        point_.intensity = values.intensity;
        point_.classification = static_cast<uint8_t>(values.classification);
        point_.withheld = RecordLayout::flagsWithheld(values.flags);
        return std::ranges::none_of(layers_, [](const auto& layer) { return layer && layer->overrun(); });
    }

    void changeChannel() {
        Channel& left = *channels_[current_];
        current_ = (current_ + left.readChannelsAhead(*layers_[Plan])) % channelCount;
        if (!channels_[current_]) channels_[current_].emplace(left.last());
    }

    RecordLayout layout_;
    Layers layers_;
    std::array<std::optional<Channel>, channelCount> channels_;
    std::optional<ChannelColours> colours_;
    size_t current_ = 0;
    FilePoint point_;
    bool started_ = false;
    size_t leftPoints_ = 0;
};

}  // namespace

std::optional<LayeredHead> readLayeredHead(const LazSetup& setup, const ByteRange& bytes) {
    const size_t recordBytes = setup.layout.bytes;
    const size_t headBytes = recordBytes + sizeof(uint32_t) * (1 + setup.layerCount);
    if (bytes.length < headBytes) return std::nullopt;
    Bytes stored = bytes.part(0, headBytes).read();
    LayeredHead head{.points = loadLittle<uint32_t>(&stored[recordBytes]), .layerStarts = {headBytes}};
    for (size_t at = recordBytes + sizeof(uint32_t); at < headBytes; at += sizeof(uint32_t)) {
        head.layerStarts.push_back(head.layerStarts.back() + loadLittle<uint32_t>(&stored[at]));
    }
    stored.resize(recordBytes);
    head.firstRecord = std::move(stored);
    return head;
}

std::unique_ptr<LazDecoder> openLayeredChunk(const LazSetup& setup, const ByteRange& bytes) {
    return std::make_unique<LayeredDecoder>(setup, bytes);
}

}  // namespace geodrape
