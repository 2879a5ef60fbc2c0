#include "app/options.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>

#include "analysis/site_plan.hpp"
#include "app/option_values.hpp"
#include "base/error.hpp"
#include "base/version.hpp"

namespace geodrape {
namespace {

/// The program's folder under an XDG base folder. Empty where the user has no home.
std::string xdgFolder(const char* variable, std::string_view underHome) {
    const char* base = std::getenv(variable);
    if (base != nullptr && base[0] == '/') return fmt::format("{}/geodrape", base);
    const char* home = std::getenv("HOME");
    return home != nullptr ? fmt::format("{}/{}/geodrape", home, underHome) : "";
}

/// Declares the options of one command under the headings of its help. It must outlive the parsing.
class Declarations {
public:
    Declarations(CLI::App& app, Options& options) : app_(app), o_(options) {}

    void layers() {
        group_ = "Layers";
        flag("--demo", o_.demo, "Open a generated island, with a cloud, a mesh and a map");
        value("--map", "SOURCE", "Raster map; repeat to stack, lowest first. Default: builtin, then osm. Or none",
              [this](Text text) { o_.maps.push_back(text); });

        value("--terrain", "SOURCE", "Elevation; repeat to fuse, the finer wins. Default: world. Or none",
              [this](Text text) { o_.terrains.push_back(text); });
        value("--vector", "SOURCE", "Vector tiles or a vector file, over the maps; repeat to stack. Or openfreemap",
              [this](Text text) { o_.vectors.push_back(text); });
        flag("--sea-floor", o_.appearance.relief.seaFloor, "Leave the sea out, where the terrain has its depths");
    }

    void relief() {
        group_ = "Relief";
        Relief& relief = o_.appearance.relief;
        value("--exaggeration", "TIMES", "Draw all heights times this (1)",
              [&](Text text) { relief.exaggeration = parseIn(text, Relief::exaggerationRange); });
        value("--sun", "AZIMUTH,ELEVATION", "Where the light comes from, in degrees (295,50)", [&](Text text) {
            std::tie(relief.sunAzimuthDeg, relief.sunElevationDeg) =
                parsePairIn(text, Relief::sunAzimuthRange, Relief::sunElevationRange);
        });
        value("--contours", "METRES", "Draw contour lines so far apart", [&](Text text) {
            relief.contours = true;
            relief.contourM = parseIn(text, Relief::contourRange);
        });
        flag("--close-up", relief.closeUp, "Invent rock, grass, soil and snow near the eye");
        value("--snow-line", "METRES", "Of the close-up (2800)",
              [&](Text text) { relief.snowLineM = parseIn(text, Relief::tintRange); });
        value("--tint", "LOW,HIGH", "Tint the terrain between these heights", [&](Text text) {
            relief.tint = true;
            std::tie(relief.tintRangeM.x, relief.tintRangeM.y) =
                parsePairIn(text, Relief::tintRange, Relief::tintRange);
            if (relief.tintRangeM.x >= relief.tintRangeM.y) throw UsageError("expected the lower height first");
        });
    }

    void question() {
        group_ = "Question";
        QueryOptions& query = o_.query;
        Measurement& asked = query.measurement;
        // Options are read in the order in which they are declared, so this is known before any place.
        value("--in", "CRS", "Places are EASTING,NORTHING[,Z] in this system, or with 'site' in the files' own",
              [&](Text text) { query.inCrs = parseName(text); });
        const auto place = [&query](Text text) {
            return query.inCrs.empty() ? parsePlace(text) : parseGridPlace(text);
        };
        value("--at", "LAT,LON[,H]", "A place, or a corner of a line or outline; repeat for more",
              [&query, place](Text text) { query.at.push_back(place(text)); });
        value("--from", "LAT,LON[,H]", "The first place, or the eye",
              [&query, place](Text text) { query.from = place(text); });
        value("--to", "LAT,LON[,H]", "The last place", [&query, place](Text text) { query.to = place(text); });
        CLI::Option* outline =
            value("--outline", "FILE", "An area or a volume for each polygon of this vector file", [&](Text text) {
                if (!query.outline.empty()) throw UsageError("expected only one such file");
                query.outline = parseName(text);
            });
        value("--name-field", "NAME", "The attribute that names the outlines. Default: name, or the like",
              [&](Text text) { query.nameField = parseName(text); })
            ->needs(outline);
        value("--surface", "top|ground", "Of a cloud: its uppermost points, or those of the ground class (top)",
              [&](Text text) { query.surface = parseCloudSurface(text); });
        value("--eye", "METRES", "An eye with no H is so far over the surface (1.7)",
              [&](Text text) { asked.eyeM = parseNumberIn(text, 0, 1e6); });
        value("--target", "METRES", "What it looks at is so far over the surface (0)",
              [&](Text text) { asked.targetM = parseNumberIn(text, 0, 1e6); });
        value("--radius", "METRES", "Of a viewshed (1000)",
              [&](Text text) { asked.radiusM = parseNumberIn(text, 0.01, widestSiteM); });
        value("--max-slope", "DEGREES", "Of a route (15)",
              [&](Text text) { asked.maxSlopeDeg = parseNumberIn(text, 0, 90); });
        value("--base", "METRES", "The level of a volume. Default: the plane of its corners",
              [&](Text text) { asked.baseM = parseNumberIn(text, -1e5, 1e5); });
        value("--area", "W,S,E,N", "Of a dem", [this](Text text) { o_.build.area = parseBounds(text); });
        value("--cell", "METRES", "Of a dem. Default: as the finest data",
              [this](Text text) { o_.build.cellM = parseNumberIn(text, 0.001, 1e6); });
        group_ = "Report";
        value("-o,--output", "OUT",
              "CSV or GeoPackage of areas, volumes or measurements; a profile's CSV; a route's GeoJSON; else GeoTIFF",
              [this](Text text) { o_.outputPath = text; });
        value("--units", "m|ft", "Of text and CSV. Options and JSON are metric",
              [&](Text text) { query.feet = parseFeet(text); });
    }

    void archive() {
        group_ = "Result";
        value("-o,--output", "OUT", "A .gdgrid for heights, or a .pmtiles for a map or for vectors", [this](Text text) {
            o_.outputPath = text;
        })->required();
        value("--area", "W,S,E,N", "Only this box", [this](Text text) { o_.build.area = parseBounds(text); });
        value("--cell", "METRES", "A grid's finest cells are no wider. Default: as the sources' pixels",
              [this](Text text) { o_.build.cellM = parseNumberIn(text, 0.001, 1e6); });
        value("--max-zoom", "N", "A map's last zoom. Default: the sources' own",
              [this](Text text) { o_.build.maxZoom = parseWholeNumberIn(text, 0, finestZoom); });
        value("--crs", "CRS", "Of vector files that name none", [this](Text text) { o_.placing.crs = text; });
    }

    void placing() {
        group_ = "Placing meshes and clouds";
        PlacingOptions& placing = o_.placing;
        CLI::Option* crs = value("--crs", "CRS", "EPSG code, WKT, PROJ string or .prj file; overrides the files' own",
                                 [&](Text text) { placing.crs = text; });
        CLI::Option* origin =
            value("--origin", "LAT,LON[,H]", "Coordinates are metres east, north and up of this point",
                  [&](Text text) { placing.origin = parseOrigin(text); });
        value("--bounds", "W,S,E,N", "Stretch the x/y extent over this box", [&](Text text) {
            placing.bounds = parseBounds(text);
        })->excludes(crs, origin);
        origin->excludes(crs);
        value("--up", "z|y", "Default: y for glTF, else z", [&](Text text) { placing.up = parseUpAxis(text); });
        value("--heights", "sea|ellipsoid", "What z is measured from. Default: as the CRS says, else sea",
              [&](Text text) { placing.heights = parseHeightDatum(text); });
        value("--axes", "en|ne", "Whether x is the easting or the northing. Default: as the file suggests",
              [&](Text text) { placing.northingFirst = parseNorthingFirst(text); });
        value("--z-unit", "m|ft|us-ft", "The unit of z. Default: as the CRS says",
              [&](Text text) { placing.zUnitM = parseLengthUnit(text); });
        value("--offset", "X,Y[,Z]", "Add this to the coordinates, in place of a side file's offset",
              [&](Text text) { placing.offset = parseTriple(text); });
        value("--columns", "LIST", "The columns of a text table, such as _,y,x,z",
              [this](Text text) { o_.columns = text; });
    }

    void view() {
        group_ = "View";
        value("--camera", "LAT,LON,H,HEADING,PITCH", "The eye. Default: frame the files, else the Earth",
              [this](Text text) { o_.camera = parseCamera(text); });
        value("--fov", "DEGREES", "Vertical field of view (45)",
              [this](Text text) { o_.fovDeg = parseNumberIn(text, 1, 150); });
        value("--view", "2d|2.5d|3d", "From straight above with no perspective, at a fixed tilt, or free (3d)",
              [this](Text text) { o_.viewMode = parseViewMode(text); });
        size();
        value("--color", "MODE", "map, own, height, intensity, class or RRGGBB",
              [this](Text text) { o_.colouring = parseColouring(text); });
        app_.add_flag_callback(
                "--no-globe", [this] { o_.appearance.globe = false; }, "Draw the files alone")
            ->group(group_);
        flag("--flat", o_.appearance.flat, "No light, edge shading, sky, haze or overlay");
        value("--background", "RRGGBB", "Where nothing is drawn, in place of the sky",
              [this](Text text) { o_.appearance.background = parseRgb(text); });
    }

    void running() {
        group_ = "Running";
        value("--cache-dir", "DIR", "Default: $XDG_CACHE_HOME/geodrape", [this](Text text) { o_.cacheDir = text; });
        flag("--offline", o_.offline, "Send no request; expired tiles in the cache serve");
        memory();
    }

    void picture() {
        group_ = "Picture";
        value("-o,--output", "OUT.png", "Where the picture goes", [this](Text text) {
            o_.outputPath = text;
        })->required();
        value("--timeout", "SECONDS", "Stop waiting for tiles (60)",
              [this](Text text) { o_.timeoutSeconds = parseNumberIn(text, 0, 1e6); });
        value("--frames", "N", "Then draw and time N more frames",
              [this](Text text) { o_.frames = parseWholeNumberIn(text, 0, 1'000'000); });
        value("--stats", "FILE", "Write timings as JSON", [this](Text text) { o_.statsPath = text; });
    }

    void flights() {
        app_.add_option("FLIGHT", o_.flights, "Default: all")
            ->check(CLI::IsMember({"dive", "terrain", "cloud", "city"}));
        group_ = "Flights";
        size();
        value("--frames", "N", "In each flight (300)",
              [this](Text text) { o_.frames = parseWholeNumberIn(text, 1, 1'000'000); });
        memory();
        report();
    }

    void report() {
        group_ = "Report";
        flag("--json", o_.json, "For programs");
    }

private:
    using Text = const std::string&;

    void size() {
        value("--size", "WxH", "In pixels (1280x720)", [this](Text text) { o_.sizePx = parseSize(text); });
    }

    void memory() {
        value("--memory", "MB", "Cap on streamed data; detail gives way (1024)", [this](Text text) {
            o_.memoryMb =
                parseWholeNumberIn(text, CacheSettings::memoryMbRange.least, CacheSettings::memoryMbRange.most);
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

constexpr auto commands = std::to_array<CommandFacts>({
    {Command::Render, "render", "[FILE...] -o OUT.png", "Draws one finished picture. Needs no display."},
    {Command::Info, "info", "FILE", "Tells what a file holds and where it lands."},
    {Command::Query, "query", "WHAT [FILE...]", "Answers questions about the ground."},
    {Command::Build, "build", "SOURCE... -o OUT", "Compiles huge inputs into a grid or tile file."},
    {Command::Bench, "bench", "[FLIGHT...]", "Times flights over generated data. Needs no display."},
});

Command takeCommand(std::vector<std::string>& words) {
    const auto* named = std::ranges::find(commands, words.empty() ? "" : words.front(), &CommandFacts::word);
    if (named == commands.end()) return Command::Window;
    words.erase(words.begin());
    return named->command;
}

void describe(CLI::App& app, Command command) {
    if (const auto* facts = std::ranges::find(commands, command, &CommandFacts::command); facts != commands.end()) {
        app.name(fmt::format("geodrape {}", facts->word))->description(std::string(facts->purpose));
    } else {
        app.name("geodrape")
            ->description("Flies over meshes and point clouds, in their true place, with a map on them.");
        std::string footer = "Other commands, each with its own --help:";
        for (const CommandFacts& other : commands)
            footer +=
                fmt::format("\n  geodrape {:<28}{}", fmt::format("{} {}", other.word, other.usage), other.purpose);
        app.footer(footer);
    }
    app.get_formatter()->column_width(36);
    app.set_version_flag("--version", fmt::format("geodrape {}", version()));
}

void declareOptions(CLI::App& app, Options& options, Declarations& declare) {
    const Command command = options.command;
    if (command == Command::Bench) return declare.flights();
    if (command == Command::Query)
        app.add_option("WHAT", options.query.what, "The question")
            ->required()
            ->check(CLI::IsMember({"height", "clearance", "point", "distance", "area", "volume", "profile", "sight",
                                   "viewshed", "route", "dem", "measurements"}));
    app.add_option("FILE", options.files,
                   command == Command::Build ? "Elevation, maps or vector files"
                                             : "A project, meshes, clouds, folders of them, maps, elevation or vectors")
        ->type_name("")
        ->required(command == Command::Info || command == Command::Build);
    const bool draws = command == Command::Window || command == Command::Render;
    if (command == Command::Render) declare.picture();
    if (command == Command::Build) declare.archive();
    if (command == Command::Query) declare.question();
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
    options.cacheDir = xdgFolder("XDG_CACHE_HOME", ".cache");
    const std::string configDir = xdgFolder("XDG_CONFIG_HOME", ".config");
    if (!configDir.empty()) options.settingsPath = configDir + "/settings.json";
    if (!configDir.empty()) options.keysFolder = configDir + "/keys";
    const std::string stateDir = xdgFolder("XDG_STATE_HOME", ".local/state");
    if (!stateDir.empty()) options.autosaveFolder = stateDir + "/autosave";

    CLI::App app;
    describe(app, options.command);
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

}  // namespace geodrape
