#include "formats/las/laz_decoder.hpp"
#include "formats/las/laz_predictors.hpp"

namespace geodrape::formats {
namespace {

// Decodes LASzip's layered chunks (point formats 6 to 10), in which each attribute has a stream of its own.

constexpr size_t channelCount = 4;

/// The layers that are decoded. Scan angle, user data, point source, GPS time and all layers after RGB are skipped.
enum DecodedLayer : size_t { XyLayer, ZLayer, ClassLayer, FlagsLayer, IntensityLayer, RgbLayer, DecodedLayerCount };
constexpr std::array<size_t, DecodedLayerCount> layerIndexInChunk{0, 1, 2, 3, 4, 9};

/// A layer is left out of a chunk in which its value never changes.
using Layers = std::array<std::optional<ArithmeticDecoder>, DecodedLayerCount>;

/// Bits of the "changed values" symbol that starts each point. The lowest two code the change in return number.
constexpr unsigned newReturnCountBit = 0x04;
constexpr unsigned newTimeBit = 0x10;
constexpr unsigned newChannelBit = 0x40;

/// LASzip's return map: the context for x and y, by the number of returns and the return number.
constexpr char layeredReturnMap[16][17] = {
    "0123453445555555", "1013333333333333", "2124444444433333", "3345444444444444",
    "4344544444444444", "5344454444444444", "3344445444444444", "4344444544444444",
    "4344444454444444", "5344444445444444", "5344444444544444", "5334444444455444",
    "5334444444455544", "5334444444445554", "5334444444444555", "5334444444444455",
};

/// The fields of a point from which the next point is predicted.
struct PointFields {
    glm::uvec3 position;
    PulseReturn pulseReturn;
    unsigned classification;
    /// The four classification flags, the scan direction and the edge of flight line.
    unsigned flags;
    uint16_t intensity;
};

PointFields pointFieldsOf(const uint8_t* record) {
    return {.position = loadLittle<glm::uvec3>(record),
            .pulseReturn = {.number = record[14] & 15U, .count = unsigned{record[14]} >> 4U},
            .classification = record[16],
            .flags = (record[15] & 0x0FU) | (record[15] >> 2U & 0x30U),
            .intensity = loadLittle<uint16_t>(record + 12)};
}

/// The models of one scanner channel. A point is predicted from the previous point of the same channel.
class ScannerChannel {
public:
    explicit ScannerChannel(const PointFields& first) : last_(first), position_(first.position, first.position.z) {
        intensities_.fill(first.intensity);
    }

    const PointFields& last() const { return last_; }

    unsigned readChanges(ArithmeticDecoder& in) {
        return in.symbol(changes_[(isFirst() ? 1 : 0) + (isLast() ? 2 : 0) + 4 * newTime_]);
    }
    unsigned readChannelStep(ArithmeticDecoder& in) { return in.symbol(channelStep_) + 1; }

    void readPoint(Layers& layers, unsigned changes) {
        newTime_ = (changes & newTimeBit) != 0 ? 1 : 0;
        readReturnNumber(*layers[XyLayer], changes);
        const auto returnContext =
            static_cast<unsigned>(layeredReturnMap[last_.pulseReturn.count][last_.pulseReturn.number] - '0');
        position_.readXy(*layers[XyLayer], last_.pulseReturn, 2 * returnContext + newTime_);
        if (layers[ZLayer]) position_.readZ(*layers[ZLayer], last_.pulseReturn);
        last_.position = position_.position();

        const unsigned firstOrLast = (isFirst() ? 2 : 0) + (isLast() ? 1 : 0);
        if (layers[ClassLayer]) {
            last_.classification =
                layers[ClassLayer]->symbol(classes_[last_.classification % 32 * 2 + (firstOrLast == 3 ? 1 : 0)]);
        }
        if (layers[FlagsLayer]) last_.flags = layers[FlagsLayer]->symbol(flags_[last_.flags]);
        if (layers[IntensityLayer]) {
            uint16_t& lastIntensity = intensities_[2 * firstOrLast + newTime_];
            last_.intensity = lastIntensity = static_cast<uint16_t>(
                lastIntensity + intensityErrors_.read(*layers[IntensityLayer], firstOrLast).value);
        }
    }

private:
    bool isFirst() const { return last_.pulseReturn.number == 1; }
    bool isLast() const { return last_.pulseReturn.number >= last_.pulseReturn.count; }

    void readReturnNumber(ArithmeticDecoder& in, unsigned changes) {
        PulseReturn& pulseReturn = last_.pulseReturn;
        if ((changes & newReturnCountBit) != 0) pulseReturn.count = in.symbol(returnCounts_[pulseReturn.count]);
        constexpr std::array<unsigned, 3> smallSteps{0, 1, 15};
        if (const unsigned move = changes & 3U; move < smallSteps.size()) {
            pulseReturn.number = (pulseReturn.number + smallSteps[move]) % 16;
        } else if (newTime_ != 0) {
            pulseReturn.number = in.symbol(returnNumbers_[pulseReturn.number]);
        } else {
            pulseReturn.number = (pulseReturn.number + 2 + in.symbol(largeSteps_)) % 16;
        }
    }

    PointFields last_;
    unsigned newTime_ = 0;
    PositionPredictor position_;
    std::array<uint16_t, 8> intensities_{};
    std::vector<SymbolModel> changes_ = symbolModels(8, 128);
    SymbolModel channelStep_{channelCount - 1};
    std::vector<SymbolModel> returnCounts_ = symbolModels(16, 16);
    std::vector<SymbolModel> returnNumbers_ = symbolModels(16, 16);
    SymbolModel largeSteps_{13};
    std::vector<SymbolModel> classes_ = symbolModels(64, 256);
    std::vector<SymbolModel> flags_ = symbolModels(64, 64);
    ResidualModel intensityErrors_{16, 4};
};

/// The colour context of each scanner channel. Item version 3 switches context in two irregular ways, and its files
/// depend on both: it uses channel 0's context unless the channel has just changed, and on returning to a context it
/// predicts from, and overwrites, the last colour of the context that it left.
class ChannelColours {
public:
    ChannelColours(unsigned version, size_t channel, const Colour& first)
        : irregularSwitch_(version < 4), current_(channel) {
        contexts_[channel].emplace(first);
    }

    Colour read(ArithmeticDecoder& in, size_t channel, bool channelChanged) {
        Colour* previous = &contexts_[current_]->colour;
        current_ = irregularSwitch_ && !channelChanged ? 0 : channel;
        std::optional<Context>& context = contexts_[current_];
        if (!context) {
            previous = &context.emplace(*previous).colour;
        } else if (!irregularSwitch_) {
            previous = &context->colour;
        }
        return *previous = context->predictor.read(in, *previous);
    }

private:
    struct Context {
        explicit Context(const Colour& first) : colour(first) {}
        Colour colour;
        ColourPredictor predictor;
    };

    bool irregularSwitch_;
    size_t current_;
    std::array<std::optional<Context>, channelCount> contexts_;
};

class LayeredDecoder final : public LazDecoder {
public:
    LayeredDecoder(const LazSetup& setup, const SourceRange& bytes) : layout_(setup.layout) {
        const std::optional<LayeredChunkHeader> head = readLayeredChunkHeader(setup, bytes);
        if (!head) return;
        const uint8_t* record = head->firstRecord.data();
        layout_.unpack(record, {&point_, 1});
        leftPoints_ = head->points;
        current_ = record[15] >> 4U & 3U;
        channels_[current_].emplace(pointFieldsOf(record));
        colours_.emplace(setup.colourVersion, current_, point_.colour);
        for (size_t layer = 0; layer < (setup.colourVersion != 0 ? DecodedLayerCount : RgbLayer); ++layer) {
            const uint64_t start = head->layerStarts[layerIndexInChunk[layer]];
            const uint64_t length = head->layerStarts[layerIndexInChunk[layer] + 1] - start;
            if (length > 0 || layer == XyLayer) layers_[layer].emplace(bytes.part(start, length));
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

    uint64_t remainingBytes() const override {
        uint64_t most = 0;
        for (const auto& layer : layers_) most = std::max(most, layer ? layer->remainingBytes() : 0);
        return most;
    }

    std::unique_ptr<LazDecoder> clone() const override { return std::make_unique<LayeredDecoder>(*this); }

private:
    /// False if a layer ran out first.
    bool advance() {
        const unsigned changes = channels_[current_]->readChanges(*layers_[XyLayer]);
        const bool channelChanged = (changes & newChannelBit) != 0;
        if (channelChanged) changeChannel();
        ScannerChannel& channel = *channels_[current_];
        channel.readPoint(layers_, changes);
        if (layers_[RgbLayer]) point_.colour = colours_->read(*layers_[RgbLayer], current_, channelChanged);

        const PointFields& values = channel.last();
        point_.position = layout_.position(values.position);
        point_.intensity = values.intensity;
        point_.classification = static_cast<uint8_t>(values.classification);
        point_.withheld = RecordLayout::flagsWithheld(values.flags);
        return std::ranges::none_of(layers_, [](const auto& layer) { return layer && layer->overrun(); });
    }

    void changeChannel() {
        ScannerChannel& left = *channels_[current_];
        current_ = (current_ + left.readChannelStep(*layers_[XyLayer])) % channelCount;
        if (!channels_[current_]) channels_[current_].emplace(left.last());
    }

    RecordLayout layout_;
    Layers layers_;
    std::array<std::optional<ScannerChannel>, channelCount> channels_;
    std::optional<ChannelColours> colours_;
    size_t current_ = 0;
    FilePoint point_;
    bool started_ = false;
    size_t leftPoints_ = 0;
};

}  // namespace

std::optional<LayeredChunkHeader> readLayeredChunkHeader(const LazSetup& setup, const SourceRange& bytes) {
    const size_t recordBytes = setup.layout.bytes;
    const size_t headBytes = recordBytes + sizeof(uint32_t) * (1 + setup.layerCount);
    if (bytes.length < headBytes) return std::nullopt;
    Bytes stored = bytes.part(0, headBytes).read();
    LayeredChunkHeader head{.points = loadLittle<uint32_t>(&stored[recordBytes]), .layerStarts = {headBytes}};
    for (size_t at = recordBytes + sizeof(uint32_t); at < headBytes; at += sizeof(uint32_t)) {
        head.layerStarts.push_back(head.layerStarts.back() + loadLittle<uint32_t>(&stored[at]));
    }
    stored.resize(recordBytes);
    head.firstRecord = std::move(stored);
    return head;
}

std::unique_ptr<LazDecoder> openLayeredChunk(const LazSetup& setup, const SourceRange& bytes) {
    return std::make_unique<LayeredDecoder>(setup, bytes);
}

}  // namespace geodrape::formats
