#pragma once

#include <string>

#include "formats/json/json_reader.hpp"

namespace geodrape::formats {

/// The data that a glTF extension adds to an object. It is absent if the object does not use the extension.
inline JsonValue gltfExtension(const JsonValue& object, const std::string& name) {
    return object["extensions"][name];
}

/// The item that `index` names in a top-level list, such as "meshes". Throws InputError if there is none.
inline JsonValue gltfItem(const JsonValue& index, const std::string& list) {
    JsonValue found = index.root()[list].item(index.integer());
    if (!found) index.refuse("names " + found.path() + ", which does not exist");
    return found;
}

}  // namespace geodrape::formats
