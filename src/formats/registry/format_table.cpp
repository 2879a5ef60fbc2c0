// The format registry's entries. A new format is its own files and one entry here.

#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/las/las_reader.hpp"
#include "formats/mesh/gltf.hpp"
#include "formats/mesh/obj.hpp"
#include "formats/mesh/ply.hpp"
#include "formats/mesh/stl.hpp"
#include "formats/registry/format_registry.hpp"
#include "formats/registry/sniffers.hpp"
#include "formats/table/table_reader.hpp"

namespace geodrape::formats {
namespace {

/// Adapts a cloud reader that has no use for the `--columns` option.
template <auto Open>
std::unique_ptr<CloudReader> withoutColumns(std::shared_ptr<const ByteSource> source, std::string_view /*columns*/) {
    return Open(std::move(source));
}

/// Adapts a mesh reader whose format refers to no other files.
template <auto Read>
MeshData withoutLinkedFiles(const ByteSource& file, const OpenLinkedFile& /*openLinked*/, Progress& progress) {
    return Read(file, progress);
}

std::vector<FileFormat> makeFormatTable() {
    using namespace std::string_view_literals;
    using enum DataKind;
    constexpr SourceReader gdal = SourceReader::Gdal;
    constexpr std::string_view notLas = "it is not a LAS or LAZ file: it does not start with LASF";
    constexpr std::string_view notTable = "it is not a table of points: it is not text";

    return {
        // Clouds and meshes.
        {.name = "LAS",
         .kinds = {Cloud},
         .extensions = {".las"},
         .mimeType = "application/vnd.las",
         .signatures = {"LASF"},
         .mismatch = notLas,
         .openCloud = withoutColumns<openLas>},
        {.name = "LAZ",
         .kinds = {Cloud},
         .extensions = {".laz"},
         .mimeType = "application/vnd.laszip",
         .signatures = {"LASF"},
         .mismatch = notLas,
         .openCloud = withoutColumns<openLas>},
        {.name = "COPC", .kinds = {Cloud}, .sharedExtensions = {".laz"}, .openCloud = withoutColumns<openLas>},
        {.name = "XYZ",
         .kinds = {Cloud},
         .extensions = {".xyz", ".asc"},
         .sniff = sniffTable,
         .mismatch = notTable,
         .openCloud = openTable},
        {.name = "PTS",
         .kinds = {Cloud},
         .extensions = {".pts"},
         .sniff = sniffTable,
         .mismatch = notTable,
         .openCloud = openTable},
        {.name = "CSV",
         .kinds = {Cloud, Vector},
         .extensions = {".csv"},
         .sniff = sniffTable,
         .mismatch = notTable,
         .openCloud = openTable,
         .sourceReader = gdal,
         .writer = Writer::Csv},
        {.name = "TSV",
         .kinds = {Cloud},
         .extensions = {".tsv"},
         .sniff = sniffTable,
         .mismatch = notTable,
         .openCloud = openTable},
        {.name = "TXT",
         .kinds = {Cloud},
         .extensions = {".txt"},
         .sniff = sniffTable,
         .mismatch = notTable,
         .openCloud = openTable},
        {.name = "OBJ",
         .kinds = {Mesh, Cloud},
         .extensions = {".obj"},
         .mimeType = "model/obj",
         .sniff = sniffObj,
         .openCloud = withoutColumns<openObjCloud>,
         .readMesh = readObjMesh,
         .hasFaces = objHasFaces},
        {.name = "PLY",
         .kinds = {Mesh, Cloud},
         .extensions = {".ply"},
         .mimeType = "model/x-ply",
         .sniff = sniffPly,
         .mismatch = "it is not a PLY file: it does not start with a PLY header",
         .openCloud = withoutColumns<openPlyCloud>,
         .readMesh = readPlyMesh,
         .hasFaces = plyHasFaces},
        {.name = "STL",
         .kinds = {Mesh},
         .extensions = {".stl"},
         .mimeType = "model/stl",
         .sniff = sniffStl,
         .readMesh = withoutLinkedFiles<readStl>},
        {.name = "glTF",
         .kinds = {Mesh},
         .extensions = {".gltf"},
         .mimeType = "model/gltf+json",
         .sniff = sniffGltf,
         .readMesh = readGltf},
        {.name = "GLB",
         .kinds = {Mesh},
         .extensions = {".glb"},
         .mimeType = "model/gltf-binary",
         .signatures = {"glTF"},
         .sniff = sniffGltf,
         .readMesh = readGltf},

        // Tile sets and containers.
        {.name = "PMTiles",
         .kinds = {Map, Elevation, Vector},
         .extensions = {".pmtiles"},
         .mimeType = "application/vnd.pmtiles",
         .signatures = {"PMTiles"},
         .sourceReader = SourceReader::Pmtiles,
         .writer = Writer::TileArchive},
        {.name = "MBTiles",
         .kinds = {Map, Elevation, Vector},
         .extensions = {".mbtiles"},
         .mimeType = "application/x-mbtiles",
         .signatures = {"SQLite format 3"},
         .sourceReader = SourceReader::Mbtiles},
        {.name = "TileJSON",
         .kinds = {Map, Elevation, Vector},
         .extensions = {".tilejson"},
         .sharedExtensions = {".json"},
         .sniff = sniffTileJson,
         .sourceReader = SourceReader::TileJson},
        {.name = "GeoPackage",
         .kinds = {Map, Elevation, Vector},
         .extensions = {".gpkg"},
         .mimeType = "application/geopackage+sqlite3",
         .sourceReader = gdal,
         .writer = Writer::GeoPackage},

        // Rasters, whose bands tell whether they hold a picture or heights.
        {.name = "GeoTIFF",
         .kinds = {Map, Elevation},
         .extensions = {".tif", ".tiff", ".geotiff", ".gtiff", ".cog"},
         .signatures = {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv},
         .sourceReader = gdal},
        {.name = "VRT",
         .kinds = {Map, Elevation},
         .extensions = {".vrt"},
         .signatures = {"<VRTDataset"},
         .sourceReader = gdal},
        {.name = "Esri ASCII grid",
         .kinds = {Map, Elevation},
         .sharedExtensions = {".asc"},
         .signatures = {"ncols", "NCOLS"},
         .sourceReader = gdal},
        {.name = "JPEG 2000", .kinds = {Map, Elevation}, .extensions = {".jp2", ".j2k"}, .sourceReader = gdal},
        {.name = "ERDAS Imagine", .kinds = {Map, Elevation}, .extensions = {".img"}, .sourceReader = gdal},
        {.name = "Esri BIL", .kinds = {Map, Elevation}, .extensions = {".bil"}, .sourceReader = gdal},
        {.name = "Idrisi", .kinds = {Map, Elevation}, .extensions = {".rst"}, .sourceReader = gdal},
        {.name = "ER Mapper", .kinds = {Map, Elevation}, .extensions = {".ers"}, .sourceReader = gdal},
        {.name = "netCDF", .kinds = {Map, Elevation}, .extensions = {".nc"}, .sourceReader = gdal},
        {.name = "BAG", .kinds = {Map, Elevation}, .extensions = {".bag"}, .sourceReader = gdal},
        {.name = "PNG",
         .kinds = {Map, Elevation},
         .extensions = {".png"},
         .signatures = {"\x89PNG"},
         .sourceReader = gdal},

        // Pictures.
        {.name = "JPEG",
         .kinds = {Map},
         .extensions = {".jpg", ".jpeg"},
         .signatures = {"\xFF\xD8\xFF"},
         .sourceReader = gdal},
        {.name = "WebP", .kinds = {Map}, .extensions = {".webp"}, .sniff = sniffWebp, .sourceReader = gdal},
        {.name = "BMP", .kinds = {Map}, .extensions = {".bmp"}, .sourceReader = gdal},
        {.name = "GIF", .kinds = {Map}, .extensions = {".gif"}, .sourceReader = gdal},
        {.name = "BSB chart", .kinds = {Map}, .extensions = {".kap"}, .sourceReader = gdal},
        {.name = "NITF", .kinds = {Map}, .extensions = {".ntf"}, .sourceReader = gdal},
        {.name = "ECW", .kinds = {Map}, .extensions = {".ecw"}, .sourceReader = gdal},
        {.name = "MrSID", .kinds = {Map}, .extensions = {".sid"}, .sourceReader = gdal},

        // Elevation.
        {.name = "geodrape grid",
         .kinds = {Elevation},
         .extensions = {".gdgrid"},
         .mimeType = "application/x-geodrape-grid",
         .sourceReader = SourceReader::Pmtiles,
         .writer = Writer::Grid},
        {.name = "SRTM",
         .kinds = {Elevation},
         .extensions = {".hgt"},
         .mimeType = "application/x-srtm-hgt",
         .sourceReader = gdal},
        {.name = "DTED", .kinds = {Elevation}, .extensions = {".dt0", ".dt1", ".dt2"}, .sourceReader = gdal},
        {.name = "USGS DEM", .kinds = {Elevation}, .extensions = {".dem"}, .sourceReader = gdal},

        // Vectors.
        {.name = "GeoJSON",
         .kinds = {Vector},
         .extensions = {".geojson"},
         .sharedExtensions = {".json"},
         .mimeType = "application/geo+json",
         .sourceReader = gdal},
        {.name = "GeoJSON sequence", .kinds = {Vector}, .extensions = {".geojsonl", ".geojsons"}, .sourceReader = gdal},
        {.name = "TopoJSON",
         .kinds = {Vector},
         .extensions = {".topojson"},
         .sharedExtensions = {".json"},
         .sourceReader = gdal},
        {.name = "Shapefile",
         .kinds = {Vector},
         .extensions = {".shp"},
         .mimeType = "application/vnd.shp",
         .sourceReader = gdal},
        {.name = "Zipped Shapefile",
         .kinds = {Vector},
         .extensions = {".shz"},
         .sharedExtensions = {".zip"},
         .sourceReader = gdal},
        {.name = "KML",
         .kinds = {Vector},
         .extensions = {".kml"},
         .mimeType = "application/vnd.google-earth.kml+xml",
         .sourceReader = gdal},
        {.name = "KMZ",
         .kinds = {Vector},
         .extensions = {".kmz"},
         .mimeType = "application/vnd.google-earth.kmz",
         .sourceReader = gdal},
        {.name = "GPX",
         .kinds = {Vector},
         .extensions = {".gpx"},
         .mimeType = "application/gpx+xml",
         .sourceReader = gdal},
        {.name = "DXF", .kinds = {Vector}, .extensions = {".dxf"}, .sourceReader = gdal},
        {.name = "DGN", .kinds = {Vector}, .extensions = {".dgn"}, .sourceReader = gdal},
        {.name = "GML", .kinds = {Vector}, .extensions = {".gml"}, .sourceReader = gdal},
        {.name = "FlatGeobuf", .kinds = {Vector}, .extensions = {".fgb"}, .sourceReader = gdal},
        {.name = "SpatiaLite", .kinds = {Vector}, .extensions = {".sqlite"}, .sourceReader = gdal},
        {.name = "MapInfo", .kinds = {Vector}, .extensions = {".tab", ".mif"}, .sourceReader = gdal},
        {.name = "File geodatabase", .kinds = {Vector}, .extensions = {".gdb"}, .sourceReader = gdal},
        {.name = "OpenStreetMap", .kinds = {Vector}, .extensions = {".osm", ".pbf"}, .sourceReader = gdal},
        // A vector tile is read only as part of a tile set, such as a z/x/y template.
        {.name = "Mapbox Vector Tile", .kinds = {Vector}, .extensions = {".mvt"}, .sharedExtensions = {".pbf"}},

        {.name = "geodrape project",
         .kinds = {Project},
         .extensions = {".geodrape"},
         .mimeType = "application/x-geodrape-project"},
    };
}

}  // namespace

std::span<const FileFormat> allFormats() {
    static const std::vector<FileFormat> table = makeFormatTable();
    return table;
}

}  // namespace geodrape::formats
