#include "models/cloud/cloud_packet.hpp"

#include <algorithm>
#include <cmath>

namespace geodrape::models {
namespace {

/// Columns are read and written eight bytes at a time, so each is followed by this much padding.
constexpr size_t paddingBytes = 8;
/// A column of this width holds the doubles themselves.
constexpr uint8_t exactWidth = 8;

/// The quantisation step. A power of two, so that packing points again, with others, adds less error each time.
double stepFor(const geo::Box& bounds) {
    return std::ldexp(1.0, std::clamp(std::ilogb(longestSide(bounds)), -400, 9) - 23);
}

uint8_t* extend(Bytes& out, size_t bytes) {
    out.resize(out.size() + bytes);
    return out.data() + out.size() - bytes;
}

void packAxis(std::span<const CloudPoint> points, int axis, const geo::Box& bounds, double step, Bytes& out) {
    const double origin = std::floor(bounds.min[axis] / step) * step;
    const double perStep = 1 / step;
    const auto stepsTo = [=](double value) {
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative, and llround is a slow call
        return static_cast<uint64_t>(static_cast<int64_t>((value - origin) * perStep + 0.5));
    };
    const bool exact = (bounds.max[axis] - origin) * perStep >= 0x1p48;
    const auto width = static_cast<uint8_t>(exact ? exactWidth : (std::bit_width(stepsTo(bounds.max[axis])) + 7) / 8);
    putValue(out, origin);
    putValue(out, width);

    uint8_t* at = extend(out, points.size() * width + paddingBytes);
    for (const CloudPoint& point : points) {
        const double value = point.position[axis];
        storeLittle(at, exact ? std::bit_cast<uint64_t>(value) : stepsTo(value));
        at += width;
    }
}

void unpackAxis(IndexCursor& in, int axis, double step, std::span<CloudPoint> points) {
    const auto origin = in.value<double>();
    const auto width = in.value<uint8_t>();
    if (width > exactWidth) throw DamagedIndex();
    const uint8_t* at = in.bytes(points.size() * width + paddingBytes).data();
    const int64_t mask = width == exactWidth ? 0 : (int64_t{1} << 8 * width) - 1;
    for (CloudPoint& point : points) {
        point.position[axis] = width == exactWidth
                                   ? loadLittle<double>(at)
                                   : origin + step * static_cast<double>(loadLittle<int64_t>(at) & mask);
        at += width;
    }
}

/// Writes one column for each byte of PointAttributes that differs between the points.
void packAttributes(std::span<const CloudPoint> points, Bytes& out) {
    const uint64_t first = points.empty() ? 0 : std::bit_cast<uint64_t>(points[0].attributes);
    uint64_t varying = 0;
    for (const CloudPoint& point : points) varying |= std::bit_cast<uint64_t>(point.attributes) ^ first;
    putValue(out, first);
    putValue(out, varying);
    for (unsigned shift = 0; shift < 64; shift += 8) {
        if ((varying >> shift & 0xFFU) == 0) continue;
        uint8_t* at = extend(out, points.size());
        for (const CloudPoint& point : points)
            *at++ = static_cast<uint8_t>(std::bit_cast<uint64_t>(point.attributes) >> shift);
    }
}

void unpackAttributes(IndexCursor& in, std::span<CloudPoint> points) {
    const auto first = in.value<PointAttributes>();
    const auto varying = in.value<uint64_t>();
    for (CloudPoint& point : points) point.attributes = first;
    for (unsigned byte = 0; byte < sizeof(PointAttributes); ++byte) {
        if ((varying >> 8 * byte & 0xFFU) == 0) continue;
        const uint8_t* at = in.bytes(points.size()).data();
        for (CloudPoint& point : points) reinterpret_cast<uint8_t*>(&point.attributes)[byte] = *at++;
    }
}

}  // namespace

void packPoints(std::span<const CloudPoint> points, const geo::Box& bounds, Bytes& out) {
    const double step = stepFor(bounds);
    putValue(out, static_cast<uint32_t>(points.size()));
    putValue(out, step);
    for (int axis = 0; axis < 3; ++axis) packAxis(points, axis, bounds, step, out);
    packAttributes(points, out);
}

void unpackPoints(IndexCursor& in, size_t mostPoints, std::vector<CloudPoint>& points) {
    const auto count = in.value<uint32_t>();
    const auto step = in.value<double>();
    if (count > mostPoints) throw DamagedIndex();
    points.resize(points.size() + count);
    const std::span added = std::span(points).last(count);
    for (int axis = 0; axis < 3; ++axis) unpackAxis(in, axis, step, added);
    unpackAttributes(in, added);
}

}  // namespace geodrape::models
