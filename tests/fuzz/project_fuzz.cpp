// module: scene
#include "fuzz/seeds.hpp"
#include "scene/places/typed_place.hpp"
#include "scene/project/project_json.hpp"
#include "support/made_project.hpp"

using namespace geodrape;
using namespace geodrape::scene;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    test::writeSeed("whole", asBytes(projectJson(test::madeProject("."))));
    test::writeSeed("small", asBytes(R"({"geodrape_project": 1, "vectors": [{"source": "a", "style": "builtin"}],
        "files": [{"paths": [{"base64": "/w=="}]}]})"));
    test::writeSeed("angles", asBytes("48°12'30\"N 16d22m23.5sE"));
    test::writeSeed("link", asBytes("https://osm.org/go/0EEQjE--?mlat=1&mlon=2#map=3/4/5"));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    Project project;
    try {
        // Text with no brace can only be a typed place.
        if (asText({data, size}).find('{') == std::string_view::npos) parseTypedPlace(asText({data, size}));
        project = parseProject({data, size}, "fuzz");
    } catch (const InputError&) {
        return 0;
    }
    // Whatever opens can be saved, and opens again.
    parseProject(asBytes(projectJson(project)), "saved");
    return 0;
}
