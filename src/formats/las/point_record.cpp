#include "formats/las/point_record.hpp"

namespace geodrape::formats {

void RecordLayout::unpack(const uint8_t* records, std::span<FilePoint> points) const {
    // A local copy can stay in registers, since the stores to `points` cannot alias it.
    const RecordLayout layout = *this;
    const size_t colour = colourAt();
    for (FilePoint& point : points) {
        point.position = layout.position(loadLittle<glm::ivec3>(records));
        point.intensity = loadLittle<uint16_t>(records + 12);
        if (layout.extended()) {
            point.classification = records[16];
            point.withheld = flagsWithheld(records[15]);
        } else {
            setClassByte(point, records[15]);
        }
        if (colour != 0) {
            std::memcpy(point.colour.data(), records + colour, sizeof point.colour);
        } else {
            point.colour = {};
        }
        records += layout.bytes;
    }
}

}  // namespace geodrape::formats
