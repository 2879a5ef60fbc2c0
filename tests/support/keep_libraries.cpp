// Linked into the program under a sanitizer. A driver that is unloaded leaves its caches behind as leaks with no name.
extern "C" int dlclose(void* /*library*/) {
    return 0;
}
