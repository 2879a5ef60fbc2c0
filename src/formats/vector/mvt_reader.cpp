#include <fmt/format.h>

#include <cmath>
#include <protozero/pbf_reader.hpp>

#include "base/error.hpp"
#include "formats/table/text_decoding.hpp"
#include "formats/tiles/compression.hpp"
#include "formats/vector/mvt.hpp"
#include "formats/vector/mvt_fields.hpp"

namespace geodrape::formats {
namespace {

using protozero::pbf_reader;
using protozero::pbf_wire_type;
using Numbers = protozero::iterator_range<pbf_reader::const_uint32_iterator>;

constexpr size_t largestTileBytes = 64 << 20;
constexpr size_t mostLayers = 4096;
/// In tile widths. A point farther out can only come from damaged data.
constexpr double farthestPoint = 4096;

constexpr uint32_t bytesField(uint32_t tag) {
    return protozero::tag_and_type(tag, pbf_wire_type::length_delimited);
}

constexpr uint32_t numberField(uint32_t tag) {
    return protozero::tag_and_type(tag, pbf_wire_type::varint);
}

/// The format asks for UTF-8, but some writers pass a code page on.
std::string readStringField(pbf_reader& reader) {
    const protozero::data_view view = reader.get_view();
    return decodeText(asBytes({view.data(), view.size()}), {});
}

void readValue(pbf_reader reader, FeatureTable& table) {
    std::string text;
    ValueKind kind = ValueKind::Text;
    const auto number = [&](auto value) {
        text = fmt::format("{}", value);
        kind = ValueKind::Number;
    };
    while (reader.next()) {
        switch (reader.tag_and_type()) {
            case bytesField(mvt::valueString): text = readStringField(reader); break;
            case protozero::tag_and_type(mvt::valueFloat, pbf_wire_type::fixed32): number(reader.get_float()); break;
            case protozero::tag_and_type(mvt::valueDouble, pbf_wire_type::fixed64): number(reader.get_double()); break;
            case numberField(mvt::valueInt): number(reader.get_int64()); break;
            case numberField(mvt::valueUint): number(reader.get_uint64()); break;
            case numberField(mvt::valueSint): number(reader.get_sint64()); break;
            case numberField(mvt::valueBool):
                text = reader.get_uint64() != 0 ? "true" : "false";
                kind = ValueKind::Boolean;
                break;
            default: reader.skip();
        }
    }
    table.addValue(text, kind);
}

/// Turns the commands of features into parts of a table.
class GeometryReader {
public:
    GeometryReader(FeatureTable& table, uint32_t extent) : table_(table), extent_(extent) {}

    /// False if the commands break the format.
    bool read(Numbers numbers, Shape shape) {
        shape_ = shape;
        outerArea_ = 0;
        run_.clear();
        glm::dvec2 cursor(0);
        while (!numbers.empty()) {
            const uint32_t header = take(numbers);
            const uint32_t command = header & 7U;
            if (command == mvt::closePath && !run_.empty()) {
                if (shape == Shape::Line) run_.push_back(run_.front());
                continue;
            }
            if (command != mvt::moveTo && (command != mvt::lineTo || run_.empty())) return false;
            for (uint32_t left = header >> 3U; left > 0; --left) {
                for (int axis = 0; axis < 2; ++axis) {
                    if (numbers.empty()) return false;
                    cursor[axis] += protozero::decode_zigzag32(take(numbers));
                    if (std::abs(cursor[axis]) > farthestPoint * extent_) return false;
                }
                if (command == mvt::moveTo && shape != Shape::Point) endRun();
                run_.push_back(cursor / extent_);
            }
        }
        endRun();
        return true;
    }

private:
    static uint32_t take(Numbers& numbers) {
        const uint32_t number = numbers.front();
        numbers.drop_front();
        return number;
    }

    void endRun() {
        if (shape_ == Shape::Area && run_.size() > 1 && run_.front() == run_.back()) run_.pop_back();
        if (run_.size() > static_cast<size_t>(shape_)) {
            // Version 1 does not say which way an outer ring runs, so the first ring tells.
            const double area = shape_ == Shape::Area ? twiceSignedArea(run_) : 0;
            if (outerArea_ == 0) outerArea_ = area;
            table_.addPart(run_, area * outerArea_ < 0 || (area == 0 && outerArea_ != 0));
        }
        run_.clear();
    }

    FeatureTable& table_;
    double extent_;
    Shape shape_ = Shape::Point;
    double outerArea_ = 0;
    std::vector<glm::dvec2> run_;
};

bool readTags(Numbers numbers, FeatureTable& table) {
    for (auto number = numbers.begin(); number != numbers.end(); ++number) {
        const uint32_t key = *number;
        ++number;
        if (number == numbers.end() || key >= table.keys.size() || *number >= table.valueCount()) return false;
        table.addTag({key, *number});
    }
    return true;
}

/// Returns false if the feature is invalid.
bool readFeature(pbf_reader reader, FeatureTable& table, GeometryReader& geometry) try {
    Numbers commands;
    uint64_t type = 0;
    while (reader.next()) {
        switch (reader.tag_and_type()) {
            case bytesField(mvt::featureTags):
                if (!readTags(reader.get_packed_uint32(), table)) return false;
                break;
            case numberField(mvt::featureType): type = reader.get_uint64(); break;
            case bytesField(mvt::featureGeometry): commands = reader.get_packed_uint32(); break;
            default: reader.skip();
        }
    }
    // Type 0 is UNKNOWN, which readers may skip.
    const auto shape = static_cast<Shape>(type == 0 ? 0 : type - 1);
    if (type > 3 || (type != 0 && !geometry.read(commands, shape))) return false;
    table.endFeature(shape);
    return true;
} catch (const protozero::exception&) {
    return false;
}

void readLayer(const pbf_reader& layer, VectorTile& tile, std::string_view subject) {
    FeatureTable table;
    uint32_t extent = 4096;
    uint32_t version = 1;
    for (pbf_reader reader = layer; reader.next();) {
        switch (reader.tag_and_type()) {
            case bytesField(mvt::layerName): table.name = readStringField(reader); break;
            case bytesField(mvt::layerKey): table.keys.push_back(readStringField(reader)); break;
            case bytesField(mvt::layerValue): readValue(reader.get_message(), table); break;
            case numberField(mvt::layerExtent): extent = reader.get_uint32(); break;
            case numberField(mvt::layerVersion): version = reader.get_uint32(); break;
            default: reader.skip();
        }
    }
    if (version > 2) throw InputError(subject, fmt::format("version {} of vector tiles is not known", version));
    if (extent == 0) throw InputError(subject, "a layer has an extent of 0");

    // Features may come before the keys and values that they refer to.
    GeometryReader geometry(table, extent);
    for (pbf_reader reader = layer; reader.next(mvt::layerFeature, pbf_wire_type::length_delimited);) {
        if (readFeature(reader.get_message(), table, geometry)) continue;
        table.dropFeature();
        ++tile.brokenFeatures;
    }
    table.shrink();
    if (table.size() > 0) tile.layers.push_back(std::move(table));
}

}  // namespace

bool startsLikeMvt(ByteSpan bytes) {
    return sniffCompression(bytes) != Compression::None || (!bytes.empty() && bytes[0] == bytesField(mvt::tileLayer));
}

VectorTile readMvt(ByteSpan bytes, std::string_view subject) {
    Bytes unpacked;
    if (const Compression method = sniffCompression(bytes); method != Compression::None) {
        unpacked = decompress({bytes.begin(), bytes.end()}, method, largestTileBytes, subject);
        bytes = unpacked;
    }
    if (bytes.size() > largestTileBytes) throw InputError(subject, "a vector tile may be at most 64 MB");
    VectorTile tile;
    size_t layers = 0;
    try {
        pbf_reader reader(asText(bytes).data(), bytes.size());
        while (reader.next(mvt::tileLayer, pbf_wire_type::length_delimited)) {
            if (++layers > mostLayers) throw InputError(subject, "a vector tile may hold at most 4096 layers");
            readLayer(reader.get_message(), tile, subject);
        }
    } catch (const protozero::exception&) {
        layers = 0;
    }
    if (layers == 0 && !bytes.empty()) throw InputError(subject, "it is cut off, or no vector tile");
    return tile;
}

}  // namespace geodrape::formats
