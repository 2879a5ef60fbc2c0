#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "base/error.hpp"
#include "formats/table/table_reader.hpp"
#include "formats/table/text_decoding.hpp"
#include "support/random.hpp"

using namespace geodrape;
using namespace geodrape::formats;
using Catch::Contains;

namespace {

using Positions = std::vector<std::array<double, 3>>;

struct Table {
    CloudHeader header;
    std::vector<FilePoint> points;
    Positions positions;
    std::string warnings;
};

Table read(std::string_view text, std::string_view columns = "", const std::string& name = "points.csv") {
    const auto reader = openTable(openBuffer(name, Bytes(text.begin(), text.end())), columns);
    Table table{reader->header()};
    std::vector<FilePoint> block;
    for (size_t index = 0; index < reader->blockCount(); ++index) {
        reader->readBlock(index, block);
        table.points.insert(table.points.end(), block.begin(), block.end());
    }
    for (const FilePoint& point : table.points)
        table.positions.push_back({point.position.x, point.position.y, point.position.z});
    for (const std::string& warning : reader->warnings()) table.warnings += warning;
    return table;
}

/// ASCII in wider code units.
std::string widened(std::string_view text, unsigned unitBytes, bool bigEndian, bool marked) {
    std::string wide;
    const auto put = [&](uint32_t code) {
        for (unsigned byte = 0; byte < unitBytes; ++byte)
            wide += static_cast<char>(code >> 8 * (bigEndian ? unitBytes - 1 - byte : byte));
    };
    if (marked) put(0xFEFF);
    for (const char letter : text) put(letter);
    return wide;
}

const Positions two{{412010.25, 5300020.5, 101.75}, {412030.5, 5300040.25, -9}};

}  // namespace

TEST_CASE("text decodes from every encoding") {
    CHECK(decodeText(asBytes("\xEF\xBB\xBFH\xC3\xB6he")) == "Höhe");
    CHECK(decodeText(asBytes("H\xF6he \x80")) == "Höhe €");
    CHECK(decodeText(asBytes("\xFF\xFE\x3D\xD8\x0D\xDF\x3D\xD8")) == "\U0001F70D\uFFFD");
    for (const unsigned unitBytes : {2, 4}) {
        for (const int form : {0, 1, 2, 3})
            CHECK(decodeText(asBytes(widened("x,y\n", unitBytes, form & 1, form & 2))) == "x,y\n");
    }
}

TEST_CASE("a table reads the same however it was saved") {
    const std::string text =
        GENERATE(as<std::string>(), "412010.25 5300020.5 101.75\n412030.5 5300040.25 -9",
                 "  412010.25 \t 5300020.5  101.75 \r\n\r\n 412030.5   5300040.25\t-9\r\n\x1A",
                 "x,y,z\r412010.25, 5300020.5, +101.75\r,,\r4.120305E+05, 5300040.25, -9\r",
                 "sep=;\nSurvey of 12 03 2024\n\nRechtswert;Hochwert;H\xF6he "
                 "[m]\n412010,25;5300020,5;101,75\n412030,5;5300040,25;-9\n;;\n",
                 "412010,25 5300020,5 101,75\n412030,5 5300040,25 -9\n",
                 "X;Y;Z\n412.010,25;5.300.020,5;101,75\n412.030,5;5.300.040,25;-9\n",
                 "X;Y;Z\n412\u00A0010,25;5 300 020,5;101,75 m\n412'030.5;5'300'040.25;\u22129\n",
                 "\"X\",\"Y\",\"Z\"\n\"412,010.25\",\"5,300,020.5\",101.75\n\"412,030.5\",\"5,300,040.25\",-9\n",
                 "x,y,z\n\"412010,25\",\"5300020,5\",\"101,75\"\n\"412030,5\",\"5300040,25\",-9\n",
                 "Note,Elev.,Northing (m),Easting (m)\n\"oak, \"\"old\"\"\nand "
                 "hollow\",101.75,5300020.5,412010.25\n12\" pipe,-9,5300040.25,412030.5\n",
                 "N|normal_x|POINT_X|POINT_Y|POINT_Z\n1|0.5|412010.25|5300020.5|101.75\n2|0.5|412030.5|5300040.25|-9\n",
                 "X (North)\tY (East)\tH\n5300020.5\t412010.25\t101.75\n5300040.25\t412030.5\t-9\n",
                 "# columns: Y (m) X (m) Z (m)\n5300020.5 412010.25 101.75\n# 1 2 3\n5300040.25 412030.5 -9\n",
                 "Punto;Norte;Este;Cota\nA;5300020,5;412010,25;101,75\nB;5300040,25;412030,5;-9\n",
                 "#,y,x,z\n1,5300020.5,412010.25,101.75\n#,y,x,z\n2,5300040.25,412030.5,-9\n",
                 "x,y,z\nm,m,m\n４１２０１０．２５,5300020.5,101.75\n412030.5,5300040.25,(9)\n",
                 "x,y,z\n1,412010.25,5300020.5,101.75\n2,412030.5,5300040.25,-9\n",
                 "1\n412010.25 5300020.5 101.75\n1\n412030.5 5300040.25 -9\n",
                 widened("x\ty\tz\r\n412010.25\t5300020.5\t101.75\r\n412030.5\t5300040.25\t-9\r\n", 2, false, true));
    CAPTURE(text);
    const Table table = read(text);
    CHECK(table.positions == two);
    CHECK(table.warnings.empty());
}

TEST_CASE("with no header, a point's number is passed over, and a doubtful order is asked for") {
    for (const char* text : {"1,5300020.5,412010.25,101.75,TREE\n2,5300040.25,412030.5,-9,7\n",
                             "P1 412010.25 5300020.5 101.75\nP2 412030.5 5300040.25 -9\n"}) {
        CHECK(read(text).positions == two);
        CHECK_THAT(read(text).warnings, Contains("--columns _,"));
    }
    const std::string local = "1,5000.5,1000.25,10\n2,5001.5,1002.25,11\n";
    CHECK_THROWS_WITH(read(local), Contains("points.csv") && Contains("--columns _,y,x,z for northing first"));
    CHECK(read(local, "_,y,x,z").positions == Positions{{1000.25, 5000.5, 10}, {1002.25, 5001.5, 11}});
    CHECK(read("412010 5300020.5 10.5 7\n").positions == Positions{{412010, 5300020.5, 10.5}});
    CHECK(read("0 0 5 9\n1 0 6 9\n").positions == Positions{{0, 0, 5}, {1, 0, 6}});
}

TEST_CASE("what cannot be read surely is refused") {
    CHECK_THROWS_WITH(read("Dear Sir,\nhere is the scan.\n"), Contains("no rows of coordinates"));
    CHECK_THROWS_WITH(read("x,y,z\n412010,25,5300020,5,101,75\n"), Contains("decimal mark"));
    CHECK_THROWS_WITH(read("412010,25,5300020,5,101,75\n"), Contains("--columns"));
    CHECK_THROWS_WITH(read("Point ID Y X Z\n1 2.5 3.5 4.5\n"), Contains("--columns"));
    CHECK_THROWS_WITH(read("1000.125 412010.25 5300020.5 10\n"), Contains("first number"));
    CHECK_THROWS_WITH(read("1 100.5 200.5 10.5\n1 101.5 201.5 11.5\n"), Contains("first number"));
    CHECK_THROWS_WITH(read("1.5 2.5\n3.5 4.5\n"), Contains("--columns x,y"));
    CHECK_THROWS_WITH(read("1 2 3\n", "_,x,y,z"), Contains("column 4"));
    CHECK_THROWS_WITH(read(std::string(300'000, '1')), Contains("longer than 64 KiB"));
    for (const char* columns : {"x,z", "x,y,z,z", "x,y,zed"}) CHECK_THROWS_AS(read("1 2 3\n", columns), UsageError);
}

TEST_CASE("damaged rows cost only themselves, and are reported") {
    const Table holed = read("x,y,z\n1,2,\n412010.25,5300020.5,101.75\nnan,1,2\n412030.5,5300040.25,-9\n");
    CHECK(holed.positions == two);
    CHECK_THAT(holed.warnings, Contains("2 rows") && Contains("line 2: \"1,2,\""));
    const Table cut = read("3\n412010.25 5300020.5 101.75 7\n412030.5 5300040.25 -9 7\n412030.5 5300040.25 10");
    CHECK(cut.positions == two);
    CHECK_THAT(cut.warnings, Contains("Line 4") && Contains("announces 3 points but holds 2"));
}

TEST_CASE("colour, intensity and class come from their columns") {
    const auto [text, red, intensity] = GENERATE(table<std::string, int, int>({
        {"1.5 2 3 10 20 30\n", 10, 0},
        {"1.5 2 3 -2047 10 20 30\n", 10, 16},
        {"1.5 2 3 10 20 30 900\n", 10, 900},
        {"1.5 2 3 0.6 0 0.8 10 20 30\n", 10, 0},
        {"1.5 2 3 0.2 0.4 0.6\n", 51, 0},
        {"1.5 2 3 0.6 0 0.8\n", 0, 0},
        {"1.5 2 3 0.2\n", 0, 13107},
        {"B,G,R,Intensity,x,y,z\n1,2,40000,7,1.5,2,3\n", 40000, 7},
    }));
    CAPTURE(text);
    const Table table = read(text);
    CHECK(table.positions == Positions{{1.5, 2, 3}});
    CHECK(table.header.hasColour == (red != 0));
    CHECK(table.points.at(0).colour[0] == red);
    CHECK(table.points.at(0).intensity == intensity);
    CHECK(read("1 2 3 6\n", "x,y,z,class").points.at(0).classification == 6);
}

TEST_CASE("latitude and longitude are named, and heights may be missing") {
    const Table table = read("name,Easting,Northing,Latitude,Longitude\nDelft,,,52.01,4.36\n");
    CHECK(table.positions == Positions{{4.36, 52.01, 0}});
    CHECK(table.header.crs.columns.degrees);
    CHECK_THAT(table.warnings, Contains("no heights"));
}

TEST_CASE("angles may be written with minutes, seconds and hemispheres") {
    const std::string row = GENERATE(as<std::string>(), "33°52'30\"S;4°15'E", "\"33°52'30.0\"\" S\";4\xB0 15,0'",
                                     "S 33° 52.5′;E4°15′0″", "33.875S;4,25 E", "-33°52'30\";4.25°");
    CAPTURE(row);
    CHECK(read("name;lat;lon;z\n12N;" + row + ";7\n").positions == Positions{{4.25, -33.875, 7}});
    CHECK(read("lat,lon,z\n0°30'N,0°30'W,1\n1.5N,2.5E,1\n1°75'N,2°0'E,1\n").positions ==
          Positions{{-0.5, 0.5, 1}, {2.5, 1.5, 1}});
}

TEST_CASE("a header tells units, and heights over the ellipsoid") {
    const auto hints = [](const std::string& header) { return read(header).header.crs.columns; };
    CHECK(hints("x,y,z\n1,2,3\n") == ColumnHints{});
    CHECK(hints("X (m),Y (m),Z (ft)\n1,2,3\n") == ColumnHints{.horizontalUnitM = 1, .zUnitM = 0.3048});
    CHECK(hints("X [mm] Y [mm] Z (US survey ft)\n1 2 3\n") ==
          ColumnHints{.horizontalUnitM = 0.001, .zUnitM = 1200.0 / 3937});
    CHECK(hints("x;y;elev_ft\n1;2;3\n") == ColumnHints{.zUnitM = 0.3048});
    CHECK(hints("Survey X,Survey Y,ZFeet\n1,2,3\n") == ColumnHints{.zUnitM = 0.3048});
    CHECK(hints("x,y,z\nm,m,cm\n1,2,3\n") == ColumnHints{.horizontalUnitM = 1, .zUnitM = 0.01});
    CHECK(hints("Lon,Lat,Ellipsoidal height\n1,2,3\n") == ColumnHints{.degrees = true, .overEllipsoid = true});
}

TEST_CASE("a row of totals and a mark for no value are no points") {
    const Table table = read(
        "name,x,y,z\nA,412010.25,5300020.5,101.75\nB,412030.5,5300040.25,-9\nC,412031,5300041,-3.4028235e+38\n"
        "Total,824040.75,10600060.75,92.75\n");
    CHECK(table.positions == two);
    CHECK_THAT(table.warnings, Contains("2 rows"));
}

TEST_CASE("every row of a long table is in exactly one block") {
    const auto [lineEnd, unitBytes] = GENERATE(table<std::string, unsigned>({{"\n", 1}, {"\r", 1}, {"\r\n", 2}}));
    test::Random random(unitBytes);
    std::string text = "x y z" + lineEnd;
    Positions expected;
    while (text.size() * unitBytes < 5'000'000) {
        expected.push_back({static_cast<double>(expected.size()), 2, 3});
        text += fmt::format("{} 2 3{}{}", expected.size() - 1, std::string(random.below(400), ' '), lineEnd);
    }
    text += "end" + lineEnd;
    const Table table = read(unitBytes == 1 ? text : widened(text, unitBytes, true, true));
    CHECK((table.positions == expected));
    CHECK_THAT(table.warnings, Contains(fmt::format("Line {} ", expected.size() + 2)));
}
