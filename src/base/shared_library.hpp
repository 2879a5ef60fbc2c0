#pragma once

#include <dlfcn.h>

#include "base/error.hpp"

namespace geodrape {

/// A library that is loaded when it is first needed, so that other runs do not pay for it. It is never unloaded, since
/// it may leave destructors with every thread that has used it. See geodrape_loads() in cmake/rooms.cmake.
class SharedLibrary {
public:
    /// This and find() throw InputError, which starts with the literal `failure`.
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

/// In a struct whose first member is a SharedLibrary named `library`: one of its functions, under its own name.
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define GEODRAPE_IMPORT(name) decltype(&::name) name = library.find<decltype(&::name)>(#name)

}  // namespace geodrape
