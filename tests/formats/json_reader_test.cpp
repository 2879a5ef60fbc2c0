#include "formats/json/json_reader.hpp"

#include <array>
#include <catch2/catch.hpp>

namespace geodrape::test {
namespace {

using Catch::Contains;
using formats::JsonDocument;
using formats::JsonValue;

TEST_CASE("a JSON value is read as its type, and null counts as absent") {
    const JsonDocument document(R"({"n": 2, "t": "Sea", "f": true, "l": [1, 2.5], "none": null})", {});
    const JsonValue root = document.root();
    CHECK(root.keys() == std::vector<std::string>{"f", "l", "n", "none", "t"});
    CHECK(root["n"].integer() == 2);
    CHECK(root["f"].flag());
    CHECK(root["l"].numbers(2) == std::vector{1.0, 2.5});
    CHECK(root["t"].choice(std::to_array<std::string_view>({"land", "sea"}), JsonValue::Case::Ignored) == 1);
    CHECK(root["none"].exists());
    CHECK_FALSE(root["other"].exists());
    CHECK_FALSE(root["l"].item(2));
    for (const char* key : {"none", "other"}) {
        CHECK_FALSE(root[key]);
        CHECK(root[key]["deeper"].numberOr(7) == 7);
        CHECK(root[key].items().empty());
    }
}

TEST_CASE("a wrong JSON value is refused by file and path") {
    const JsonDocument document(R"({"a": [{"n": -1.5, "t": "Sea", "x\u001b": 1}]})", {.subject = "f.json"});
    const JsonValue item = document.root()["a"].item(0);
    CHECK_THROWS_WITH(item["n"].numberIn(0, 1), "f.json: a[0].n must be a number from 0 to 1");
    CHECK_THROWS_WITH(item["n"].integer(), "f.json: a[0].n must be a valid count or index");
    CHECK_THROWS_WITH(item["m"].integer(), "f.json: a[0].m is missing");
    CHECK_THROWS_WITH(item["t"].numberOr(0), "f.json: a[0].t must be a number");
    CHECK_THROWS_WITH(item["t"]["u"], "f.json: a[0].t must be an object");
    CHECK_THROWS_WITH(item["t"].choice(std::to_array<std::string_view>({"land", "sea"})),
                      "f.json: a[0].t must be one of land, sea");
    CHECK_THROWS_WITH(item["x\x1b"].text(), "f.json: a[0].x  must be text");
    CHECK_THROWS_WITH(item.root()["a"].requireList(2, 3), "f.json: a must be a list of 2 to 3");
}

TEST_CASE("broken JSON is refused with its line, and is not quoted") {
    CHECK_THROWS_WITH(JsonDocument("{\n\"key\": \"SECRET", {.subject = "f.json"}),
                      Contains("f.json: it is damaged") && Contains("line 2") && !Contains("SECRET"));
    CHECK_THROWS_WITH(JsonDocument("[]", {.complaint = "it is odd"}), "it is odd: it must be a JSON object");
    for (const char* text : {"", "{} // no", "{\"a\\", "{/*", "]]]", "{\"a\": 1e999}"})
        CHECK_THROWS_WITH(JsonDocument(text, {}), Contains("damaged"));
}

TEST_CASE("deep JSON is refused or skipped, and brackets in text and comments do not count") {
    const auto nested = [](size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
    CHECK_NOTHROW(JsonDocument("{\"a\": " + nested(formats::maxJsonDepth - 1) + "}", {}));
    CHECK_THROWS_WITH(JsonDocument("{\"a\": " + nested(formats::maxJsonDepth) + "}", {}), Contains("nested"));

    const JsonDocument skipped("{\"a\": " + nested(100000) + ", \"b\": " + nested(40) + ", \"c\": 3}",
                               {.skipsDeepValues = true});
    CHECK(skipped.root()["c"].number() == 3);
    CHECK(skipped.root()["a"].json() == std::string(31, '[') + "null" + std::string(31, ']'));
    CHECK_THROWS(JsonDocument("{\"a\": " + std::string(100, '['), {.skipsDeepValues = true}));

    const std::string open(100, '[');
    const JsonDocument commented("{// \" " + open + "\n/* " + open + " */ \"a\": \"\\\"" + open + "\"}",
                                 {.allowsComments = true});
    CHECK(commented.root()["a"].text() == "\"" + open);
}

}  // namespace
}  // namespace geodrape::test
