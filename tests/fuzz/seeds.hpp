#pragma once

#include <cstdlib>
#include <fstream>
#include <string>

#include "base/bytes.hpp"

namespace geodrape::test {

/// Writes a seed input into the corpus folder that tools/fuzz names.
inline void writeSeed(const std::string& name, ByteSpan content) {
    if (const char* corpus = std::getenv("GEODRAPE_FUZZ_CORPUS")) {
        std::ofstream(corpus + ("/seed-" + name), std::ios::binary) << asText(content);
    }
}

}  // namespace geodrape::test
