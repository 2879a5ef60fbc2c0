#pragma once

#include <array>

#include "formats/las/arithmetic_decoder.hpp"

// GPS times, wave packets and extra bytes are not shown, but a pointwise stream interleaves them with the fields that
// are. These classes decode past them, and keep only the state that selects the next model.

namespace geodrape::formats {

/// Skips the GPSTIME11 item, which codes a time as the last time, plus a multiple of the usual time delta, plus a
/// residual.
class GpsTimeSkipper {
public:
    explicit GpsTimeSkipper(unsigned version);

    void skip(ArithmeticDecoder& in);

private:
    /// A sequence of evenly spaced times. Version 2 tracks four sequences at once.
    struct Sequence {
        /// The usual time delta between points; 0 until one is known.
        uint32_t step = 0;
        unsigned outliers = 0;

        /// The fourth outlier becomes the new usual delta.
        void addOutlier(uint32_t outlier) {
            if (++outliers > 3) *this = {outlier, 0};
        }
    };

    void skipVersion1(ArithmeticDecoder& in);
    void skipVersion2(ArithmeticDecoder& in);
    void skipMultiple(ArithmeticDecoder& in, unsigned code);

    unsigned version_;
    std::array<Sequence, 4> sequences_;
    size_t current_ = 0;
    size_t newest_ = 0;
    /// The models of a time's code while the current sequence's usual delta is zero, and while it is not.
    SymbolModel withoutStep_;
    SymbolModel withStep_;
    ResidualModel errors_{32, 9};
};

/// Skips the WAVEPACKET13 item.
class WavePacketSkipper {
public:
    void skip(ArithmeticDecoder& in);

private:
    SymbolModel descriptor_{256};
    unsigned offsetKind_ = 0;
    std::vector<SymbolModel> offsetKinds_ = symbolModels(4, 4);
    ResidualModel offsetStep_{32};
    ResidualModel size_{32};
    ResidualModel returnTime_{32};
    ResidualModel direction_{32, 3};
};

/// Skips the BYTE item, which holds a record's extra bytes.
class ExtraBytesSkipper {
public:
    ExtraBytesSkipper(unsigned version, size_t bytes)
        : version_(version), errors_(8, bytes), differences_(symbolModels(bytes, 256)) {}

    void skip(ArithmeticDecoder& in);

private:
    unsigned version_;
    /// Version 1 uses `errors_`, and version 2 `differences_`.
    ResidualModel errors_;
    std::vector<SymbolModel> differences_;
};

}  // namespace geodrape::formats
