#pragma once

#include <array>

#include "formats/las/range_decoder.hpp"

// Times, waveforms and extra bytes are not shown, but a pointwise stream mixes them with what is.
// These step over them, and keep only what decides which model comes next.

namespace geodrape {

/// A time is coded as a multiple of the usual step from the last time, and an error.
class TimeSkipper {
public:
    explicit TimeSkipper(unsigned version);

    void skip(RangeDecoder& in);

private:
    /// Times that go on evenly. Version 2 follows four such runs at once.
    struct Run {
        uint32_t step = 0;
        unsigned outliers = 0;

        /// The fourth step that is far from the usual one becomes it.
        void addOutlier(uint32_t outlier) {
            if (++outliers > 3) *this = {outlier, 0};
        }
    };

    void skipVersion1(RangeDecoder& in);
    void skipVersion2(RangeDecoder& in);
    void skipMultiple(RangeDecoder& in, unsigned code);

    unsigned version_;
    std::array<Run, 4> runs_;
    size_t current_ = 0;
    size_t newest_ = 0;
    SymbolModel withoutStep_;
    SymbolModel withStep_;
    ResidualModel errors_{32, 9};
};

class WaveSkipper {
public:
    void skip(RangeDecoder& in);

private:
    SymbolModel descriptor_{256};
    unsigned offsetKind_ = 0;
    std::vector<SymbolModel> offsetKinds_ = symbolModels(4, 4);
    ResidualModel offsetStep_{32};
    ResidualModel size_{32};
    ResidualModel returnTime_{32};
    ResidualModel direction_{32, 3};
};

class ExtraBytesSkipper {
public:
    ExtraBytesSkipper(unsigned version, size_t bytes)
        : version_(version), errors_(8, bytes), differences_(symbolModels(bytes, 256)) {}

    void skip(RangeDecoder& in);

private:
    unsigned version_;
    /// For version 1, and for version 2.
    ResidualModel errors_;
    std::vector<SymbolModel> differences_;
};

}  // namespace geodrape
