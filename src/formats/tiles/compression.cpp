#include "formats/tiles/compression.hpp"

#include <brotli/decode.h>
#include <fmt/core.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <climits>
#include <memory>

#include "base/error.hpp"

namespace geodrape::formats {
namespace {

enum class DecompressResult { Done, BufferTooSmall, Damaged };

// Each of these decompresses into `out`, and on success shrinks it to the result's size.

DecompressResult gunzip(Bytes& packed, Bytes& out) {
    constexpr int gzipOrZlibHeader = MAX_WBITS + 32;
    z_stream stream{};
    if (packed.size() > UINT_MAX || inflateInit2(&stream, gzipOrZlibHeader) != Z_OK) return DecompressResult::Damaged;
    stream.next_in = packed.data();
    stream.avail_in = static_cast<uInt>(packed.size());
    stream.next_out = out.data();
    stream.avail_out = static_cast<uInt>(out.size());
    const int result = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    if (result != Z_STREAM_END)
        return result == Z_BUF_ERROR && stream.avail_out == 0 ? DecompressResult::BufferTooSmall
                                                              : DecompressResult::Damaged;
    out.resize(stream.total_out);
    return DecompressResult::Done;
}

DecompressResult unbrotli(Bytes& packed, Bytes& out) {
    const std::unique_ptr<BrotliDecoderState, void (*)(BrotliDecoderState*)> decoder(
        BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance);
    if (!decoder) throw std::bad_alloc();
    const uint8_t* in = packed.data();
    size_t inLeft = packed.size();
    uint8_t* to = out.data();
    size_t outLeft = out.size();
    const BrotliDecoderResult result =
        BrotliDecoderDecompressStream(decoder.get(), &inLeft, &in, &outLeft, &to, nullptr);
    if (result == BROTLI_DECODER_RESULT_NEEDS_MORE_OUTPUT) return DecompressResult::BufferTooSmall;
    out.resize(out.size() - outLeft);
    return result == BROTLI_DECODER_RESULT_SUCCESS ? DecompressResult::Done : DecompressResult::Damaged;
}

DecompressResult unzstd(Bytes& packed, Bytes& out) {
    const size_t result = ZSTD_decompress(out.data(), out.size(), packed.data(), packed.size());
    if (ZSTD_getErrorCode(result) == ZSTD_error_dstSize_tooSmall) return DecompressResult::BufferTooSmall;
    if (ZSTD_isError(result) != 0) return DecompressResult::Damaged;
    out.resize(result);
    return DecompressResult::Done;
}

}  // namespace

Bytes decompress(Bytes packed, Compression method, size_t mostBytes, std::string_view subject) {
    if (method == Compression::None) return packed;
    const auto unpack = method == Compression::Gzip ? gunzip : method == Compression::Brotli ? unbrotli : unzstd;
    // The size that the data states is not trusted: the buffer grows until it is large enough.
    for (size_t capacity = 4 * packed.size() + 1024;; capacity *= 4) {
        Bytes out(std::min(capacity, mostBytes));
        const DecompressResult result = unpack(packed, out);
        if (result == DecompressResult::Done) return out;
        if (result == DecompressResult::Damaged) throw InputError(subject, "its compressed data is damaged");
        if (capacity >= mostBytes) {
            throw InputError(subject, fmt::format("a part of it unpacks to more than {} MB", mostBytes >> 20U));
        }
    }
}

Bytes compressGzip(ByteSpan bytes) {
    constexpr int gzipHeader = MAX_WBITS + 16;
    z_stream stream{};
    if (bytes.size() > INT_MAX ||
        deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzipHeader, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        throw std::bad_alloc();
    Bytes packed(deflateBound(&stream, bytes.size()));
    stream.next_in = const_cast<uint8_t*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    stream.next_out = packed.data();
    stream.avail_out = static_cast<uInt>(packed.size());
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

Bytes compressZstd(ByteSpan bytes) {
    const std::unique_ptr<ZSTD_CCtx, size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
    if (!context) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
    Bytes packed(ZSTD_compressBound(bytes.size()));
    const size_t length = ZSTD_compress2(context.get(), packed.data(), packed.size(), bytes.data(), bytes.size());
    if (ZSTD_isError(length) != 0) throw std::bad_alloc();
    packed.resize(length);
    return packed;
}

Compression sniffCompression(ByteSpan bytes) {
    if (asText(bytes).starts_with("\x1F\x8B")) return Compression::Gzip;
    return asText(bytes).starts_with("\x28\xB5\x2F\xFD") ? Compression::Zstd : Compression::None;
}

}  // namespace geodrape::formats
