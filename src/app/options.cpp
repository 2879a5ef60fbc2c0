#include "app/options.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "analysis/site_plan.hpp"
#include "app/option_values.hpp"
#include "base/error.hpp"
#include "base/platform/user_folders.hpp"
#include "base/version.hpp"
#include "formats/registry/format_help.hpp"

namespace geodrape::app {
namespace {

/// Declares the options of one command under the headings of its help. It must outlive the parsing.
class Declarations {
public:
    Declarations(CLI::App& app, Options& options) : app_(app), o_(options) {}

    void layers() {
        group_ = "Layers";
        flag("--demo", o_.demo, "Open a generated island with a point cloud, a mesh and a map");
        value("--map", "SOURCE", "Add a raster map, or none; repeat to stack, lowest first. Default: builtin, then osm",
              [this](Text text) { o_.maps.push_back(text); });

        value("--terrain", "SOURCE", "Add elevation (a DEM), or none; repeat to fuse, the finer wins. Default: world",
              [this](Text text) { o_.terrains.push_back(text); });
        value("--vector", "SOURCE", "Add vector tiles, a vector file or openfreemap over the maps; repeat to stack",
              [this](Text text) { o_.vectors.push_back(text); });
        flag("--sea-floor", o_.appearance.relief.seaFloor,
             "Use the sea floor in place of sea level, where there is bathymetry");
    }

    void relief() {
        group_ = "Relief";
        scene::Relief& relief = o_.appearance.relief;
        value("--exaggeration", "TIMES", "Exaggerate all heights by this factor. Default: 1",
              [&](Text text) { relief.exaggeration = parseIn(text, scene::Relief::exaggerationRange); });
        value("--sun", "AZIMUTH,ELEVATION", "Set the sun's direction in degrees. Default: 295,50", [&](Text text) {
            std::tie(relief.sunAzimuthDeg, relief.sunElevationDeg) =
                parsePairIn(text, scene::Relief::sunAzimuthRange, scene::Relief::sunElevationRange);
        });
        value("--contours", "METRES", "Draw contour lines at this interval", [&](Text text) {
            relief.contours = true;
            relief.contourM = parseIn(text, scene::Relief::contourRange);
        });
        flag("--close-up", relief.closeUp, "Draw procedural rock, grass, soil and snow near the camera");
        value("--snow-line", "METRES", "With --close-up, draw snow above this height. Default: 2800",
              [&](Text text) { relief.snowLineM = parseIn(text, scene::Relief::tintRange); });
        value("--tint", "LOW,HIGH", "Colour the terrain by height, over this range in metres", [&](Text text) {
            relief.tint = true;
            std::tie(relief.tintRangeM.x, relief.tintRangeM.y) =
                parsePairIn(text, scene::Relief::tintRange, scene::Relief::tintRange);
            if (relief.tintRangeM.x >= relief.tintRangeM.y) throw UsageError("expected the lower height first");
        });
    }

    void queryOptions() {
        group_ = "Question";
        QueryOptions& query = o_.query;
        analysis::Measurement& asked = query.measurement;
        // Options are read in the order in which they are declared, so this is known before any place.
        value("--in", "CRS", "Read positions as EASTING,NORTHING[,Z] in this CRS; 'site' means the files' own",
              [&](Text text) { query.inCrs = parseName(text); });
        const auto place = [&query](Text text) {
            return query.inCrs.empty() ? parsePlace(text) : parseGridPlace(text);
        };
        value("--at", "LAT,LON[,H]", "Add a position, or a vertex of a line or polygon; repeat for more",
              [&query, place](Text text) { query.at.push_back(place(text)); });
        value("--from", "LAT,LON[,H]", "Set the first position, or the observer's",
              [&query, place](Text text) { query.from = place(text); });
        value("--to", "LAT,LON[,H]", "Set the last position, or the target's",
              [&query, place](Text text) { query.to = place(text); });
        CLI::Option* outline = value("--outline", "FILE",
                                     "Measure the area or volume of each polygon in this vector file", [&](Text text) {
                                         if (!query.outline.empty()) throw UsageError("expected only one such file");
                                         query.outline = parseName(text);
                                     });
        value("--name-field", "NAME", "Name the polygons by this attribute. Default: name, or a similar one",
              [&](Text text) { query.nameField = parseName(text); })
            ->needs(outline);
        value("--surface", "top|ground",
              "Measure on a cloud's top points (DSM) or its ground class (DTM). Default: top",
              [&](Text text) { query.surface = parseCloudSurface(text); });
        value("--eye", "METRES", "Put an observer with no H this far above the surface. Default: 1.7",
              [&](Text text) { asked.eyeM = parseNumberIn(text, 0, 1e6); });
        value("--target", "METRES", "Put the target this far above the surface. Default: 0",
              [&](Text text) { asked.targetM = parseNumberIn(text, 0, 1e6); });
        value("--radius", "METRES", "Compute a viewshed out to this distance. Default: 1000",
              [&](Text text) { asked.radiusM = parseNumberIn(text, 0.01, analysis::widestSiteM); });
        value("--max-slope", "DEGREES", "Limit a route to this slope, up or down. Default: 15",
              [&](Text text) { asked.maxSlopeDeg = parseNumberIn(text, 0, 90); });
        value("--base", "METRES", "Measure cut and fill against this level. Default: the plane of the corners",
              [&](Text text) { asked.baseM = parseNumberIn(text, -1e5, 1e5); });
        value("--area", "W,S,E,N", "Set the box that dem exports, in degrees",
              [this](Text text) { o_.build.area = parseBounds(text); });
        value("--cell", "METRES", "Set the cell size that dem exports. Default: that of the finest data",
              [this](Text text) { o_.build.cellM = parseNumberIn(text, 0.001, 1e6); });
        group_ = "Report";
        value("-o,--output", "OUT",
              "Write to a file: CSV or GeoPackage for area, volume and measurements; CSV for profile; "
              "GeoJSON for route; GeoTIFF for viewshed and dem",
              [this](Text text) { o_.outputPath = text; });
        value("--units", "m|ft", "Write text and CSV in these units; options and JSON stay metric. Default: m",
              [&](Text text) { query.feet = parseFeet(text); });
    }

    void buildOptions() {
        group_ = "Result";
        value("-o,--output", "OUT", "Write this file: a .gdgrid for elevation, or a .pmtiles for a map or vectors",
              [this](Text text) { o_.outputPath = text; })
            ->required();
        value("--area", "W,S,E,N", "Build only the part inside this box, in degrees",
              [this](Text text) { o_.build.area = parseBounds(text); });
        value("--cell", "METRES", "Make a .gdgrid's finest cells at most this wide. Default: the sources' pixel size",
              [this](Text text) { o_.build.cellM = parseNumberIn(text, 0.001, 1e6); });
        value("--max-zoom", "N", "Set the finest zoom level of a .pmtiles. Default: to suit the sources",
              [this](Text text) { o_.build.maxZoom = parseWholeNumberIn(text, 0, geo::finestZoom); });
        value("--crs", "CRS", "Assume this CRS for vector files that do not state one",
              [this](Text text) { o_.placing.crs = text; });
    }

    void placing() {
        group_ = "Placing meshes and clouds";
        models::PlacingOptions& placing = o_.placing;
        CLI::Option* crs =
            value("--crs", "CRS", "Override the files' CRS with an EPSG code, WKT, PROJ string or .prj file",
                  [&](Text text) { placing.crs = text; });
        CLI::Option* origin =
            value("--origin", "LAT,LON[,H]", "Read coordinates as metres east, north and up from this point",
                  [&](Text text) { placing.origin = parseOrigin(text); });
        value("--bounds", "W,S,E,N", "Stretch the x/y extent over this box, in degrees", [&](Text text) {
            placing.bounds = parseBounds(text);
        })->excludes(crs, origin);
        origin->excludes(crs);
        value("--up", "z|y", "Set which axis points up. Default: y for glTF, else z",
              [&](Text text) { placing.up = parseUpAxis(text); });
        value("--heights", "sea|ellipsoid", "Set the vertical datum of z. Default: as the CRS says, else sea",
              [&](Text text) { placing.heights = parseHeightDatum(text); });
        value("--axes", "en|ne", "Read x as the easting (en) or the northing (ne). Default: as the file suggests",
              [&](Text text) { placing.northingFirst = parseNorthingFirst(text); });
        value("--z-unit", "m|ft|us-ft", "Set the unit of z. Default: as the CRS says",
              [&](Text text) { placing.zUnitM = parseLengthUnit(text); });
        value("--offset", "X,Y[,Z]", "Add this to the coordinates, in place of a sidecar file's offset",
              [&](Text text) { placing.offset = parseTriple(text); });
        value("--columns", "LIST", "Name the columns of a text file of points, such as _,y,x,z; _ skips one",
              [this](Text text) { o_.columns = text; });
    }

    void view() {
        group_ = "View";
        value("--camera", "LAT,LON,H,HEADING,PITCH", "Place the camera. Default: frame the files, else the Earth",
              [this](Text text) { o_.camera = parseCamera(text); });
        value("--fov", "DEGREES", "Set the vertical field of view. Default: 45",
              [this](Text text) { o_.fovDeg = parseNumberIn(text, 1, 150); });
        value("--view", "2d|2.5d|3d",
              "View from straight above (2d), at a fixed tilt (2.5d) or freely (3d). Default: 3d",
              [this](Text text) { o_.viewMode = parseViewMode(text); });
        size();
        value("--color", "MODE", "Colour meshes and clouds by map, own, height, intensity, class or RRGGBB",
              [this](Text text) { o_.colouring = parseColouring(text); });
        app_.add_flag_callback(
                "--no-globe", [this] { o_.appearance.globe = false; }, "Hide the globe and draw only the files")
            ->group(group_);
        flag("--flat", o_.appearance.flat, "Draw unlit colours, with no edge shading, sky, haze or overlay");
        value("--background", "RRGGBB", "Fill the background with this colour in place of the sky",
              [this](Text text) { o_.appearance.background = parseRgb(text); });
    }

    void running() {
        group_ = "Running";
        value("--cache-dir", "DIR", "Cache tiles and cloud indexes here. Default: $XDG_CACHE_HOME/geodrape",
              [this](Text text) { o_.cacheDir = text; });
        flag("--offline", o_.offline, "Make no network requests; use cached tiles even if they have expired");
        memory();
    }

    void picture() {
        group_ = "Picture";
        value("-o,--output", "OUT.png", "Write the picture to this PNG file", [this](Text text) {
            o_.outputPath = text;
        })->required();
        value("--timeout", "SECONDS", "Stop waiting for tiles after this long. Default: 60",
              [this](Text text) { o_.timeoutSeconds = parseNumberIn(text, 0, 1e6); });
        value("--frames", "N", "After the picture, draw and time N more frames for --stats",
              [this](Text text) { o_.frames = parseWholeNumberIn(text, 0, 1'000'000); });
        value("--stats", "FILE", "Write timings to this file as JSON", [this](Text text) { o_.statsPath = text; });
    }

    void flights() {
        app_.add_option("FLIGHT", o_.flights, "The flights to time. Default: all")
            ->check(CLI::IsMember({"dive", "terrain", "cloud", "city"}));
        group_ = "Flights";
        size();
        value("--frames", "N", "Draw this many frames in each flight. Default: 300",
              [this](Text text) { o_.frames = parseWholeNumberIn(text, 1, 1'000'000); });
        memory();
        report();
    }

    void report() {
        group_ = "Report";
        flag("--json", o_.json, "Print the result as JSON instead of text");
    }

private:
    using Text = const std::string&;

    void size() {
        value("--size", "WxH", "Set the size of the window or picture in pixels. Default: 1280x720",
              [this](Text text) { o_.sizePx = parseSize(text); });
    }

    void memory() {
        value("--memory", "MB", "Limit the memory for streamed data, lowering detail to fit. Default: 1024",
              [this](Text text) {
                  o_.memoryMb = parseWholeNumberIn(text, scene::CacheSettings::memoryMbRange.least,
                                                   scene::CacheSettings::memoryMbRange.most);
              });
    }

    void flag(const char* name, bool& target, const char* help) { app_.add_flag(name, target, help)->group(group_); }

    /// `take` gets each use of the option in turn, so the last one wins unless it collects them.
    CLI::Option* value(const char* name, const char* form, const char* help, const std::function<void(Text)>& take) {
        const auto takeAll = [name, take](const CLI::results_t& texts) {
            for (Text text : texts) {
                try {
                    take(text);
                } catch (const UsageError& error) {
                    throw UsageError(fmt::format("{} {}: {}", name, text, error.what()));
                }
            }
            return true;
        };
        return app_.add_option(name, takeAll, help)->type_name(form)->take_all()->group(group_);
    }

    CLI::App& app_;
    Options& o_;
    std::string group_;
};

struct CommandFacts {
    Command command;
    std::string_view word;
    std::string_view usage;
    std::string_view purpose;
};

constexpr auto commandFacts = std::to_array<CommandFacts>({
    {Command::Render, "render", "[FILE...] -o OUT.png", "Draws one finished picture. Needs no display."},
    {Command::Info, "info", "FILE", "Reports a file's contents, CRS and extent."},
    {Command::Query, "query", "WHAT [FILE...]", "Measures heights, areas, volumes, profiles and more."},
    {Command::Build, "build", "SOURCE... -o OUT", "Compiles huge inputs into a grid or tile file."},
    {Command::Bench, "bench", "[FLIGHT...]", "Times flights over generated data. Needs no display."},
});

Command takeCommand(std::vector<std::string>& words) {
    const auto* named = std::ranges::find(commandFacts, words.empty() ? "" : words.front(), &CommandFacts::word);
    if (named == commandFacts.end()) return Command::Window;
    words.erase(words.begin());
    return named->command;
}

void describeCommand(CLI::App& app, Command command) {
    if (const auto* facts = std::ranges::find(commandFacts, command, &CommandFacts::command);
        facts != commandFacts.end()) {
        app.name(fmt::format("geodrape {}", facts->word))->description(std::string(facts->purpose));
        if (command == Command::Info) app.footer(formats::formatHelp());
    } else {
        app.name("geodrape")
            ->description("Flies over meshes and point clouds, in their true place, with a map on them.");
        std::string footer = "Other commands, each with its own --help:";
        for (const CommandFacts& other : commandFacts)
            footer +=
                fmt::format("\n  geodrape {:<28}{}", fmt::format("{} {}", other.word, other.usage), other.purpose);
        app.footer(formats::formatHelp() + "\n\n" + footer);
    }
    app.get_formatter()->column_width(36);
    app.set_version_flag("--version", fmt::format("geodrape {}", version()));
}

void declareOptions(CLI::App& app, Options& options, Declarations& declare) {
    const Command command = options.command;
    if (command == Command::Bench) return declare.flights();
    if (command == Command::Query) {
        std::vector<std::string> questions{"height", "clearance"};
        for (const analysis::ToolFacts& tool : analysis::allTools()) questions.emplace_back(tool.name);
        questions.insert(questions.end(), {"dem", "measurements"});
        app.add_option("WHAT", options.query.what, "What to measure or export")
            ->required()
            ->check(CLI::IsMember(questions));
    }
    app.add_option("FILE", options.files,
                   command == Command::Build ? "Elevation, maps or vector files"
                                             : "A project, meshes, clouds, folders of them, maps, elevation or vectors")
        ->type_name("")
        ->required(command == Command::Info || command == Command::Build);
    const bool draws = command == Command::Window || command == Command::Render;
    if (command == Command::Render) declare.picture();
    if (command == Command::Build) declare.buildOptions();
    if (command == Command::Query) declare.queryOptions();
    if (command == Command::Info || command == Command::Query) declare.report();
    if (draws || command == Command::Query) declare.layers();
    if (command != Command::Build) declare.placing();
    if (draws) declare.view();
    if (draws) declare.relief();
    declare.running();
}

}  // namespace

Options parseCommandLine(std::vector<std::string> words, Options options) {
    options.command = takeCommand(words);
    const UserFolders folders = userFolders();
    options.cacheDir = folders.cache;
    if (!folders.config.empty()) options.settingsPath = folders.config / "settings.json";
    if (!folders.config.empty()) options.keysFolder = folders.config / "keys";
    if (!folders.state.empty()) options.autosaveFolder = folders.state / "autosave";

    CLI::App app;
    describeCommand(app, options.command);
    Declarations declarations(app, options);
    declareOptions(app, options, declarations);

    try {
        std::ranges::reverse(words);
        app.parse(words);
    } catch (const CLI::CallForHelp&) {
        return {Command::PrintText, app.help()};
    } catch (const CLI::CallForVersion& call) {
        return {Command::PrintText, fmt::format("{}\n", call.what())};
    } catch (const CLI::ParseError& error) {
        throw UsageError(fmt::format("{} (see {} --help)", error.what(), app.get_name()));
    }
    if (options.camera) {
        options.camera->fovDeg = options.fovDeg;
        options.camera->eye.heightM *= options.appearance.relief.exaggeration;
    }
    return options;
}

}  // namespace geodrape::app
