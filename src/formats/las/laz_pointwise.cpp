#include <variant>

#include "formats/las/laz_decoder.hpp"
#include "formats/las/laz_predictors.hpp"
#include "formats/las/laz_skippers.hpp"

namespace geodrape::formats {
namespace {

// Decodes LASzip's pointwise chunks (point formats 0 to 5), in which all attributes share one stream.

/// A byte field that is coded with its previous value as the context.
class ContextByte {
public:
    explicit ContextByte(unsigned first) : value_(first) {}

    unsigned value() const { return value_; }
    void read(ArithmeticDecoder& in) { value_ = in.symbol(next_[value_]); }

private:
    unsigned value_;
    std::vector<SymbolModel> next_ = symbolModels(256, 256);
};

/// The models for the fields of the POINT10 item, a record's first 20 bytes, that versions 1 and 2 code alike.
struct Point10Fields {
    // Bits of `changed`. The two versions give the highest two to the returns and the intensity in opposite order.
    static constexpr unsigned sourceBit = 1;
    static constexpr unsigned userBit = 2;
    static constexpr unsigned angleBit = 4;
    static constexpr unsigned classBit = 8;

    explicit Point10Fields(const uint8_t* record) : returns(record[14]), classByte(record[15]), user(record[17]) {}

    void skipUserAndSource(ArithmeticDecoder& in, unsigned changes) {
        if ((changes & userBit) != 0) user.read(in);
        if ((changes & sourceBit) != 0) source.read(in);
    }

    SymbolModel changed{64};
    ContextByte returns;
    ContextByte classByte;
    ContextByte user;
    ResidualModel source{16};
};

/// The fields of the POINT10 item that the viewer uses.
struct Point10Values {
    glm::uvec3 position;
    uint16_t intensity;
    unsigned classByte;
};

class Point10Version1 {
public:
    explicit Point10Version1(const uint8_t* record)
        : fields_(record), position_(loadLittle<glm::uvec3>(record)), intensity_(loadLittle<uint16_t>(record + 12)) {}

    Point10Values read(ArithmeticDecoder& in) {
        const unsigned meanMagnitude = readPosition(in);
        const unsigned changes = in.symbol(fields_.changed);
        if ((changes & intensityBit) != 0) intensity_ += intensityErrors_.read(in).value;
        if ((changes & returnsBit) != 0) fields_.returns.read(in);
        if ((changes & Point10Fields::classBit) != 0) fields_.classByte.read(in);
        if ((changes & Point10Fields::angleBit) != 0) angleErrors_.read(in, meanMagnitude < 3 ? 1 : 0);
        fields_.skipUserAndSource(in, changes);
        return {position_, static_cast<uint16_t>(intensity_), fields_.classByte.value()};
    }

private:
    static constexpr unsigned returnsBit = 16;
    static constexpr unsigned intensityBit = 32;

    /// Returns the mean magnitude of the errors in x and y.
    unsigned readPosition(ArithmeticDecoder& in) {
        const auto errorX = errorsX_.read(in);
        const auto errorY = errorsY_.read(in, std::min(errorX.magnitude, 19U));
        const unsigned meanMagnitude = (errorX.magnitude + errorY.magnitude) / 2;
        const auto& [a, b, c] = steps_;
        const glm::ivec2 median = glm::max(glm::min(a, b), glm::min(glm::max(a, b), c));
        const glm::uvec2 step = glm::uvec2(median) + glm::uvec2(errorX.value, errorY.value);
        steps_ = {b, c, glm::ivec2(step)};
        position_ += glm::uvec3(step, errorsZ_.read(in, std::min(meanMagnitude, 19U)).value);
        return meanMagnitude;
    }

    Point10Fields fields_;
    glm::uvec3 position_;
    uint32_t intensity_;
    std::array<glm::ivec2, 3> steps_{};
    ResidualModel errorsX_{32};
    ResidualModel errorsY_{32, 20};
    ResidualModel errorsZ_{32, 20};
    ResidualModel intensityErrors_{16};
    ResidualModel angleErrors_{8, 2};
};

class Point10Version2 {
public:
    explicit Point10Version2(const uint8_t* record) : fields_(record), position_(loadLittle<glm::uvec3>(record), 0) {}

    Point10Values read(ArithmeticDecoder& in) {
        const unsigned changes = in.symbol(fields_.changed);
        if ((changes & returnsBit) != 0) fields_.returns.read(in);
        const unsigned returns = fields_.returns.value();
        const PulseReturn pulseReturn{.number = returns & 7U, .count = returns >> 3U & 7U};
        const unsigned returnContext = returnMap[pulseReturn.count][pulseReturn.number];
        if ((changes & intensityBit) != 0)
            intensities_[returnContext] += intensityErrors_.read(in, std::min(returnContext, 3U)).value;
        if ((changes & Point10Fields::classBit) != 0) fields_.classByte.read(in);
        if ((changes & Point10Fields::angleBit) != 0) in.symbol(angleSteps_[returns >> 6U & 1U]);
        fields_.skipUserAndSource(in, changes);
        position_.readXy(in, pulseReturn, returnContext);
        position_.readZ(in, pulseReturn);
        return {position_.position(), static_cast<uint16_t>(intensities_[returnContext]), fields_.classByte.value()};
    }

private:
    static constexpr unsigned intensityBit = 16;
    static constexpr unsigned returnsBit = 32;
    /// LASzip's return map: the context, by the number of returns and the return number.
    static constexpr uint8_t returnMap[8][8] = {
        {15, 14, 13, 12, 11, 10, 9, 8},  {14, 0, 1, 3, 6, 10, 10, 9},    {13, 1, 2, 4, 7, 11, 11, 10},
        {12, 3, 4, 5, 8, 12, 12, 11},    {11, 6, 7, 8, 9, 13, 13, 12},   {10, 10, 11, 12, 13, 14, 14, 13},
        {9, 10, 11, 12, 13, 14, 15, 14}, {8, 9, 10, 11, 12, 13, 14, 15},
    };

    Point10Fields fields_;
    PositionPredictor position_;
    std::array<uint32_t, 16> intensities_{};
    ResidualModel intensityErrors_{16, 4};
    /// One model for each scan direction.
    std::vector<SymbolModel> angleSteps_ = symbolModels(2, 256);
};

/// Version 1 of the RGB12 item, which codes each of the six bytes independently.
class ColourVersion1 {
public:
    Colour read(ArithmeticDecoder& in, const Colour& previous) {
        const unsigned changed = in.symbol(changedBytes_);
        auto bytes = std::bit_cast<std::array<uint8_t, 6>>(previous);
        for (size_t i = 0; i < bytes.size(); ++i) {
            if ((changed >> i & 1U) != 0) bytes[i] = static_cast<uint8_t>(bytes[i] + errors_.read(in, i).value);
        }
        return std::bit_cast<Colour>(bytes);
    }

private:
    SymbolModel changedBytes_{64};
    ResidualModel errors_{8, 6};
};

/// The coded points that follow a chunk's first, raw one.
class PointStream {
public:
    PointStream(const LazSetup& setup, const Bytes& firstRecord, SourceRange bytes)
        : in_(std::move(bytes)),
          point10_(setup.pointVersion == 1 ? Point10(Point10Version1(firstRecord.data()))
                                           : Point10Version2(firstRecord.data())) {
        if (setup.timeVersion != 0) time_.emplace(setup.timeVersion);
        if (setup.colourVersion == 1) oldColours_.emplace();
        if (setup.colourVersion == 2) colours_.emplace();
        if (setup.colourVersion != 0) colour_ = loadLittle<Colour>(&firstRecord[setup.layout.colourAt()]);
        if (setup.waveVersion != 0) wave_.emplace();
        if (setup.extraVersion != 0) extra_.emplace(setup.extraVersion, setup.extraBytes);
    }

    const ArithmeticDecoder& bytes() const { return in_; }

    /// False if the bytes ran out first.
    bool read(const RecordLayout& layout, FilePoint& point) {
        const Point10Values values = std::visit([this](auto& version) { return version.read(in_); }, point10_);
        if (time_) time_->skip(in_);
        if (colours_) colour_ = colours_->read(in_, colour_);
        if (oldColours_) colour_ = oldColours_->read(in_, colour_);
        if (wave_) wave_->skip(in_);
        if (extra_) extra_->skip(in_);
        point.position = layout.position(values.position);
        point.colour = colour_;
        point.intensity = values.intensity;
        RecordLayout::setClassByte(point, values.classByte);
        return !in_.overrun();
    }

private:
    using Point10 = std::variant<Point10Version1, Point10Version2>;

    ArithmeticDecoder in_;
    Point10 point10_;
    Colour colour_{};
    std::optional<GpsTimeSkipper> time_;
    std::optional<ColourPredictor> colours_;
    std::optional<ColourVersion1> oldColours_;
    std::optional<WavePacketSkipper> wave_;
    std::optional<ExtraBytesSkipper> extra_;
};

class PointwiseDecoder final : public LazDecoder {
public:
    PointwiseDecoder(const LazSetup& setup, SourceRange bytes) : setup_(setup), rest_(std::move(bytes)) {}

    void decode(size_t count, std::vector<FilePoint>& points) override {
        size_t done = points.size();
        points.resize(done + count);
        for (; done < points.size(); ++done) {
            if (!(leftInChunk_ == 0 ? startChunk(points[done]) : stream_->read(setup_.layout, points[done]))) break;
            --leftInChunk_;
        }
        points.resize(done);
    }

    uint64_t remainingBytes() const override { return stream_ ? stream_->bytes().remainingBytes() : rest_.length; }
    std::unique_ptr<LazDecoder> clone() const override { return std::make_unique<PointwiseDecoder>(*this); }

private:
    bool startChunk(FilePoint& first) {
        const size_t recordBytes = setup_.layout.bytes;
        if (remainingBytes() < recordBytes) return false;
        rest_ = rest_.part(rest_.length - remainingBytes());
        const Bytes record = rest_.part(0, recordBytes).read();
        setup_.layout.unpack(record.data(), {&first, 1});
        stream_.emplace(setup_, record, rest_.part(recordBytes));
        leftInChunk_ = setup_.chunkPoints == 0 ? UINT64_MAX : setup_.chunkPoints;
        return true;
    }

    LazSetup setup_;
    /// The bytes from the start of the current chunk onwards.
    SourceRange rest_;
    std::optional<PointStream> stream_;
    uint64_t leftInChunk_ = 0;
};

}  // namespace

std::unique_ptr<LazDecoder> openPointwiseChunk(const LazSetup& setup, const SourceRange& bytes) {
    return std::make_unique<PointwiseDecoder>(setup, bytes);
}

}  // namespace geodrape::formats
