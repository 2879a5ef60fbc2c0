#pragma once

#include <string_view>

#include "base/bytes.hpp"

namespace geodrape::formats {

enum class Compression { None, Gzip, Brotli, Zstd };

/// Throws InputError, which names `subject`, for damaged data and for a result past `mostBytes`.
Bytes decompress(Bytes packed, Compression method, size_t mostBytes, std::string_view subject);

Bytes compressGzip(ByteSpan bytes);
/// The frame includes a checksum.
Bytes compressZstd(ByteSpan bytes);

/// Detects gzip and Zstandard by their magic bytes; anything else is None.
Compression sniffCompression(ByteSpan bytes);

}  // namespace geodrape::formats
