#pragma once

#include <dlfcn.h>

#include <string>

#include "base/error.hpp"

namespace geodrape {

/// A library that is loaded when it is first needed, so that other runs do not pay for it. It is never unloaded.
class SharedLibrary {
public:
    /// Both throw InputError.
    explicit SharedLibrary(const char* soname) : handle_(required(dlopen(soname, RTLD_LAZY | RTLD_LOCAL))) {}
    template <class Function>
    Function find(const char* name) const {
        return reinterpret_cast<Function>(required(dlsym(handle_, name)));
    }

private:
    static void* required(void* found) {
        if (found == nullptr) throw InputError("a library cannot be loaded", dlerror());
        return found;
    }

    void* handle_;
};

/// In a struct whose first member is a SharedLibrary named `library`: one of its functions, under its own name.
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define GEODRAPE_IMPORT(name) decltype(&::name) name = library.find<decltype(&::name)>(#name)

}  // namespace geodrape
