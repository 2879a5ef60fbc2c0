#include "formats/registry/format_registry.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <pugixml.hpp>
#include <set>
#include <string>

#include "base/text.hpp"
#include "formats/registry/format_detection.hpp"
#include "formats/registry/format_help.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using Catch::Contains;

namespace {

std::string repositoryText(const std::string& path) {
    return std::string(asText(openFile(GEODRAPE_SOURCE_DIR "/" + path)->readAll()));
}

std::shared_ptr<const ByteSource> fileToSniff(const std::string& name, std::string_view content) {
    return openBuffer(name, Bytes(content.begin(), content.end()));
}

}  // namespace

TEST_CASE("each format has the readers of its kinds, and extensions of its own", "[registry]") {
    std::set<std::string_view> names;
    for (const FileFormat& format : allFormats()) {
        CAPTURE(format.name);
        CHECK(names.insert(format.name).second);
        CHECK_FALSE(format.kinds.empty());
        CHECK(format.mayHold(DataKind::Cloud) == (format.openCloud != nullptr));
        CHECK(format.mayHold(DataKind::Mesh) == (format.readMesh != nullptr));
        CHECK((format.openCloud != nullptr && format.readMesh != nullptr) == (format.hasFaces != nullptr));
        if (format.isMapOrElevation()) CHECK(format.sourceReader != SourceReader::None);
        for (const std::string_view extension : format.extensions)
            CHECK(&formatByExtension("a" + std::string(extension)) == &format);
    }
}

TEST_CASE("an extension is read in any case, and not from a URL's server or query", "[registry]") {
    CHECK(extensionOf("site.v2/Scan.COPC.LAZ") == ".laz");
    CHECK(extensionOf("site.v2/scan").empty());
    CHECK(extensionOf("what?#1.las") == ".las");
    CHECK(extensionOf("https://example.org/a.tif?as=b.png#c.jpg") == ".tif");
    CHECK(extensionOf("https://example.tab").empty());
    CHECK(extensionOf("https://example.org?file=/a.tif").empty());
}

TEST_CASE("the file dialog's filter passes every extension that opens", "[registry]") {
    for (const char* name : {"a.tsv", "a.DEM", "a.dt2", "a.webp", "a.topojson", "a.json", "a.zip", "a.geodrape"})
        CHECK(hasKnownExtension(name));
    for (const char* name : {"a.doc", "a.prj", "las", ""}) CHECK_FALSE(hasKnownExtension(name));
}

TEST_CASE("an extension gives the kind, reader and writer, unless it is shared", "[registry]") {
    CHECK(formatByExtension("a.dem").holdsOnly(DataKind::Elevation));
    CHECK(formatByExtension("plot.geojson").holdsOnly(DataKind::Vector));
    CHECK_FALSE(formatByExtension("a.gpkg").holdsOnly(DataKind::Vector));
    CHECK(formatByExtension("a.mbtiles").sourceReader == SourceReader::Mbtiles);
    CHECK(formatByExtension("a.GDGRID").writer == Writer::Grid);
    CHECK(formatByExtension("a.las").writer == Writer::None);
    CHECK(formatByExtension("a.json").kinds.empty());
    CHECK_FALSE(formatByExtension("a.asc").isMapOrElevation());
}

TEST_CASE("a cloud's or mesh's content outranks its extension", "[registry]") {
    const auto [name, content, expected, isMesh] = GENERATE(table<std::string, std::string, std::string, bool>({
        {"a.txt", "LASF", "LAS", false},
        {"a.laz", "LASF", "LAZ", false},
        {"a.las", "1 2 3\n4 5 6\n", "XYZ", false},
        {"a.csv", "only a title", "CSV", false},
        {"a.stl", "v 1 2 3\n", "OBJ", false},
        {"a.txt", "v 1 2 3\nv 4 5 6\nv 7 8 0\nf 1 2 3\n", "OBJ", true},
        {"a.obj", "solid empty\nendsolid\n", "STL", true},
        {"a.obj", "1 2 3\n4 5 6\n", "OBJ", true},
        {"download", "glTF", "GLB", true},
        {"a.json", R"({"asset": {}})", "glTF", true},
    }));
    CAPTURE(name, content);
    const ModelFormat found = detectModelFormat(*fileToSniff(name, content));
    CHECK(std::string(found.format->name) == expected);
    CHECK(found.isMesh == isMesh);
}

TEST_CASE("an unknown file is answered with the formats that open", "[registry]") {
    const auto file = fileToSniff("a.doc", "{Dear Sir}");
    for (const FileFormat& format : allFormats()) {
        if (format.isCloudOrMesh()) CHECK_THROWS_WITH(detectModelFormat(*file), Contains(std::string(format.name)));
    }
    CHECK_THROWS_WITH(detectMeshFormat(*fileToSniff("a.doc", "Dear Sir")),
                      Contains("a.doc: it is not an OBJ, PLY, STL"));
    CHECK_THROWS_WITH(detectModelFormat(*fileToSniff("a.ply", "Dear Sir")), Contains("not a PLY file"));
    CHECK_THROWS_WITH(detectModelFormat(*fileToSniff("a.PTX", "1 2 3\n4 5 6\n")), Contains("PTX is not supported"));
}

TEST_CASE("maps and elevation are recognised without an extension", "[registry]") {
    using namespace std::string_view_literals;
    for (const std::string_view content : {"II*\0"sv, "PMTiles"sv, "ncols 4"sv, "RIFF1234WEBP"sv, "{\"tiles\": []}"sv})
        CHECK(hasMapOrElevationContent(*fileToSniff("download", content)));
    for (const std::string_view content : {""sv, "II*"sv, "LASF"sv, "RIFF1234WAVE"sv, "{\"asset\": {}}"sv})
        CHECK_FALSE(hasMapOrElevationContent(*fileToSniff("a.tif", content)));
}

TEST_CASE("the help lists every extension, and the manual those of clouds and meshes", "[registry]") {
    std::string help = formatHelp() + " ";
    CHECK_THAT(help, Contains("\n  Meshes     .obj .ply .stl"));
    std::ranges::replace(help, '\n', ' ');
    const std::string manual = repositoryText("docs/formats.md");
    for (const FileFormat& format : allFormats()) {
        for (const std::string_view extension : format.extensions) {
            CHECK_THAT(help, Contains(" " + std::string(extension) + " "));
            if (format.isCloudOrMesh()) CHECK_THAT(manual, Contains("`" + std::string(extension) + "`"));
        }
    }
}

TEST_CASE("the desktop entry offers the registry's MIME types", "[registry]") {
    std::set<std::string> registered;
    for (const FileFormat& format : allFormats()) {
        if (!format.mimeType.empty()) registered.emplace(format.mimeType);
    }
    const std::string entry = repositoryText("packaging/geodrape.desktop");
    std::set<std::string> offered;
    for (const std::string_view line : split(entry, '\n')) {
        if (!line.starts_with("MimeType=")) continue;
        for (const std::string_view type : split(line.substr(line.find('=') + 1), ';')) {
            if (!type.empty()) offered.emplace(type);
        }
    }
    CHECK(offered == registered);
}

TEST_CASE("the MIME types that the package defines have the registry's extensions", "[registry]") {
    pugi::xml_document document;
    REQUIRE(document.load_string(repositoryText("packaging/geodrape.xml").c_str()));
    REQUIRE(document.child("mime-info").child("mime-type"));
    for (const pugi::xml_node type : document.child("mime-info").children("mime-type")) {
        const std::string_view name = type.attribute("type").value();
        CAPTURE(name);
        const auto format = std::ranges::find(allFormats(), name, &FileFormat::mimeType);
        REQUIRE(format != allFormats().end());
        std::set<std::string> defined;
        for (const pugi::xml_node glob : type.children("glob")) defined.emplace(glob.attribute("pattern").value());
        std::set<std::string> registered;
        for (const std::string_view extension : format->extensions) registered.insert("*" + std::string(extension));
        CHECK(defined == registered);
    }
}
