#pragma once

namespace geodrape::inline base {

/// A shared library that is loaded on first need, so that runs which do not use it start faster. It is never unloaded,
/// since it may have registered thread-local destructors. See geodrape_loads() in cmake/.
class SharedLibrary {
public:
    /// The constructor and find() throw an InputError whose message starts with `failure`, a string literal.
    explicit SharedLibrary(const char* soname, const char* failure = "a library cannot be loaded");

    template <class Function>
    Function find(const char* name) const {
        return reinterpret_cast<Function>(required(addressOf(name)));
    }
    template <class Function>
    Function findOrNull(const char* name) const {
        return reinterpret_cast<Function>(addressOf(name));
    }

private:
    void* addressOf(const char* name) const;
    void* required(void* found) const;

    const char* failure_;
    void* handle_;
};

/// Declares a member that points to the library's function `name`, under the same name. For use in a struct whose first
/// member is a SharedLibrary named `library`.
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define GEODRAPE_IMPORT(name) decltype(&::name) name = library.find<decltype(&::name)>(#name)

}  // namespace geodrape::inline base
