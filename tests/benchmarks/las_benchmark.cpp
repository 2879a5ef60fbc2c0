// Prints how many points one core reads in a second of CPU time from each LAS or LAZ file named: the best of 7 passes.

#include <fmt/format.h>

#include <algorithm>
#include <ctime>

#include "formats/las/las_reader.hpp"

namespace {

double pointsPerSecond(const geodrape::formats::CloudReader& reader) {
    std::vector<geodrape::formats::FilePoint> points;
    size_t count = 0;
    const std::clock_t start = std::clock();
    for (size_t block = 0; block < reader.blockCount(); ++block) {
        reader.readBlock(block, points);
        count += points.size();
    }
    const std::clock_t ticks = std::max<std::clock_t>(std::clock() - start, 1);
    return static_cast<double>(count) * CLOCKS_PER_SEC / static_cast<double>(ticks);
}

}  // namespace

int main(int count, char** arguments) try {
    for (const char* path : std::span(arguments, count).subspan(1)) {
        const auto reader = geodrape::formats::openLas(geodrape::openFile(path));
        double best = 0;
        for (int pass = 0; pass < 7; ++pass) best = std::max(best, pointsPerSecond(*reader));
        fmt::print("{}: {}, {:.1f} million points a second\n", path, reader->header().format, best / 1e6);
    }
} catch (const std::exception& error) {
    std::fputs((error.what() + std::string("\n")).c_str(), stderr);
    return 1;
}
