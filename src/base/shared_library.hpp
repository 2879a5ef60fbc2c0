#pragma once

#include <dlfcn.h>

#include "base/error.hpp"

namespace geodrape::inline base {

/// A shared library that is loaded with dlopen() on first need, so that runs which do not use it start faster. It is
/// never unloaded, since it may have registered thread-local destructors. See geodrape_loads() in cmake/.
class SharedLibrary {
public:
    /// The constructor and find() throw an InputError whose message starts with `failure`, a string literal.
    explicit SharedLibrary(const char* soname, const char* failure = "a library cannot be loaded")
        : failure_(failure), handle_(required(dlopen(soname, RTLD_LAZY | RTLD_LOCAL))) {}
    template <class Function>
    Function find(const char* name) const {
        return reinterpret_cast<Function>(required(dlsym(handle_, name)));
    }
    template <class Function>
    Function findOrNull(const char* name) const {
        return reinterpret_cast<Function>(dlsym(handle_, name));
    }

private:
    void* required(void* found) const {
        if (found == nullptr) throw InputError(failure_, dlerror());
        return found;
    }

    const char* failure_;
    void* handle_;
};

/// Declares a member that points to the library's function `name`, under the same name. For use in a struct whose first
/// member is a SharedLibrary named `library`.
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define GEODRAPE_IMPORT(name) decltype(&::name) name = library.find<decltype(&::name)>(#name)

}  // namespace geodrape::inline base
