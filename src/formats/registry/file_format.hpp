#pragma once

#include <algorithm>
#include <memory>
#include <string_view>
#include <vector>

#include "base/byte_source.hpp"
#include "base/progress.hpp"
#include "formats/cloud_reader.hpp"
#include "formats/mesh/linked_files.hpp"
#include "formats/mesh_data.hpp"
#include "formats/registry/file_start.hpp"

namespace geodrape::formats {

/// What a file opens as.
enum class DataKind { Cloud, Mesh, Map, Elevation, Vector, Project };

/// The reader of a map, elevation or vector format. It is an enumerator and not a function pointer, since the readers
/// are in libraries that depend on this one.
enum class SourceReader { None, Gdal, Pmtiles, Mbtiles, TileJson };

/// The writer that an output file's extension selects, where a command can write more than one format.
enum class Writer { None, Grid, TileArchive, Csv, GeoPackage };

/// One entry of the format registry: all that geodrape knows of a file format outside its reader and writer.
struct FileFormat {
    /// The name in messages, such as "glTF".
    std::string_view name;
    /// What a file of the format may hold. With more than one kind, its content decides.
    std::vector<DataKind> kinds;
    /// The extensions that stand for this format and no other, in lower case and with the dot.
    std::vector<std::string_view> extensions;
    /// Extensions that other formats use too, such as ".json". The file dialog shows them, but they decide nothing.
    std::vector<std::string_view> sharedExtensions;
    /// The MIME type for which the desktop offers to open files with geodrape. Empty where the desktop should not, as
    /// for plain text and photographs.
    std::string_view mimeType;

    /// A file that starts with one of these byte strings is certainly of the format.
    std::vector<std::string_view> signatures;
    /// Judges a file that has none of the signatures. Null means Match::No.
    Match (*sniff)(const FileStart& start) = nullptr;
    /// The error message for a cloud or mesh file that has this format's extension but not its content.
    std::string_view mismatch;

    /// Set for a cloud format. `columns` is the `--columns` option, or empty.
    std::unique_ptr<CloudReader> (*openCloud)(std::shared_ptr<const ByteSource> source,
                                              std::string_view columns) = nullptr;
    /// Set for a mesh format.
    MeshData (*readMesh)(const ByteSource& file, const OpenLinkedFile& openLinked, Progress& progress) = nullptr;
    /// Set for a format that has both `openCloud` and `readMesh`, to choose between them.
    bool (*hasFaces)(const ByteSource& source) = nullptr;
    SourceReader sourceReader = SourceReader::None;
    Writer writer = Writer::None;

    bool mayHold(DataKind kind) const { return std::ranges::find(kinds, kind) != kinds.end(); }
    bool holdsOnly(DataKind kind) const { return kinds.size() == 1 && kinds.front() == kind; }
    bool isCloudOrMesh() const { return mayHold(DataKind::Cloud) || mayHold(DataKind::Mesh); }
    bool isMapOrElevation() const { return mayHold(DataKind::Map) || mayHold(DataKind::Elevation); }

    /// Tries the signatures, and then the sniffer.
    Match match(const FileStart& start) const {
        const auto starts = [&](std::string_view signature) { return asText(start.bytes).starts_with(signature); };
        if (std::ranges::any_of(signatures, starts)) return Match::Certain;
        return sniff != nullptr ? sniff(start) : Match::No;
    }
};

}  // namespace geodrape::formats
