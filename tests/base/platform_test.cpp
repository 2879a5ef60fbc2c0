#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <iterator>
#include <optional>
#include <string>
#include <thread>

#include "base/byte_source.hpp"
#include "base/platform/calendar_time.hpp"
#include "base/platform/file_handle.hpp"
#include "base/platform/file_lock.hpp"
#include "base/platform/memory.hpp"
#include "base/platform/pollable_event.hpp"
#include "base/platform/process.hpp"
#include "base/platform/shared_library.hpp"
#include "base/platform/system_error.hpp"
#include "base/platform/temporary_file.hpp"
#include "base/platform/text_conversion.hpp"
#include "base/platform/user_folders.hpp"
#include "support/scratch_folder.hpp"

using namespace geodrape;

namespace {

namespace fs = std::filesystem;
using Purpose = TemporaryFile::Purpose;

std::ptrdiff_t entryCount(const fs::path& folder) {
    return std::distance(fs::directory_iterator(folder), {});
}

/// Sets an environment variable for as long as it lives. A null value removes the variable.
class ScopedVariable {
public:
    ScopedVariable(const char* name, const char* value) : name_(name) {
        if (const char* before = std::getenv(name)) before_ = before;
        assign(value);
    }
    ~ScopedVariable() { assign(before_ ? before_->c_str() : nullptr); }
    ScopedVariable(const ScopedVariable&) = delete;
    ScopedVariable& operator=(const ScopedVariable&) = delete;

private:
    void assign(const char* value) const { value != nullptr ? setenv(name_, value, 1) : unsetenv(name_); }

    const char* name_;
    std::optional<std::string> before_;
};

}  // namespace

TEST_CASE("a temporary file reads back what was written, and leaves nothing behind") {
    const test::ScratchFolder folder;
    {
        const TemporaryFile file(folder.path("new"), GENERATE(Purpose::Scratch, Purpose::Cache, Purpose::Output));
        REQUIRE(file.handle().writeAt(2, asBytes("abc")));
        Bytes read(8);
        CHECK(file.handle().readAt(3, read) == 2U);
        CHECK(asText(read).starts_with("bc"));
    }
    CHECK(entryCount(folder.path("new")) == 0);
}

TEST_CASE("a scratch file has no name while it is open") {
    const test::ScratchFolder folder;
    const TemporaryFile file(folder.path(), Purpose::Scratch);
    CHECK(file);
    CHECK(entryCount(folder.path()) == 0);
}

TEST_CASE("a kept file takes its name, and a reader of the old file is not disturbed") {
    const test::ScratchFolder folder;
    const auto keep = [&](std::string_view text) {
        TemporaryFile made(folder.path(), Purpose::Cache);
        TemporaryFile moved = std::move(made);
        return moved.handle().writeAt(0, asBytes(text)) && moved.keepAs(folder.path("kept"));
    };
    REQUIRE(keep("old"));
    const auto reader = openFile(folder.path("kept"));
    REQUIRE(keep("newer"));
    CHECK(asText(reader->readAll()) == "old");
    CHECK(asText(openFile(folder.path("kept"))->readAll()) == "newer");
    CHECK(fs::status(folder.path("kept")).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
    CHECK(entryCount(folder.path()) == 1);
}

TEST_CASE("an output has the permissions of any new file") {
    const test::ScratchFolder folder;
    REQUIRE(TemporaryFile(folder.path(), Purpose::Output).keepAs(folder.path("kept")));
    CHECK(fs::status(folder.path("kept")).permissions() == fs::status(folder.write("plain", "")).permissions());
}

TEST_CASE("a temporary file that cannot be made or kept says why") {
    const test::ScratchFolder folder;
    const TemporaryFile unmade(folder.write("file", ""), Purpose::Output);
    const std::string whyNotMade = lastSystemError();
    CHECK_FALSE(unmade);
    CHECK(whyNotMade == "not a directory");

    fs::create_directory(folder.path("taken"));
    {
        TemporaryFile file(folder.path(), Purpose::Output);
        const std::string whyNotKept = file.keepAs(folder.path("taken")) ? "" : lastSystemError();
        CHECK(whyNotKept == "is a directory");
    }
    CHECK(entryCount(folder.path()) == 2);
}

TEST_CASE("devices are streams, and files are not") {
    const test::ScratchFolder folder;
    CHECK(isStream("/dev/null"));
    CHECK(isStream("/dev/stdout"));
    CHECK_FALSE(isStream(folder.write("file", "")));
    CHECK_FALSE(isStream(folder.path("missing")));
    REQUIRE(FileHandle::openToAppend(folder.write("log", "one")).append(asBytes(" two")));
    CHECK(asText(openFile(folder.path("log"))->readAll()) == "one two");
}

TEST_CASE("a file lock has one holder at a time") {
    const test::ScratchFolder folder;
    {
        const FileLock first(folder.path("lock"));
        CHECK(first);
        CHECK_FALSE(FileLock(folder.path("lock")));
    }
    CHECK(FileLock(folder.path("lock")));
}

TEST_CASE("an event wakes its waiter, and stays set until it is reset") {
    const PollableEvent event = PollableEvent::create();
    CHECK_FALSE(event.waitFor({}));
    const std::jthread setter([&] { event.set(); });
    event.wait();
    CHECK(event.waitFor({}));
    event.reset();
    CHECK_FALSE(event.waitFor({}));
}

TEST_CASE("the user's folders follow absolute XDG variables, and else the home") {
    const ScopedVariable cache("XDG_CACHE_HOME", "/fast");
    const ScopedVariable config("XDG_CONFIG_HOME", "relative");
    const ScopedVariable state("XDG_STATE_HOME", nullptr);
    const ScopedVariable home("HOME", "/home/ada");
    CHECK(userFolders().cache == "/fast/geodrape");
    CHECK(userFolders().config == "/home/ada/.config/geodrape");
    CHECK(userFolders().state == "/home/ada/.local/state/geodrape");
    CHECK(homeFolder() == "/home/ada");

    const ScopedVariable noHome("HOME", nullptr);
    CHECK(userFolders().config.empty());
    CHECK(homeFolder() == "/");
}

TEST_CASE("text is converted up to the first byte that is not in its encoding") {
    const ConvertedText text = convertToUtf8({0xC4, 0xE0, 0x98, 0x21}, "windows-1251").value();
    CHECK(text.utf8 == "Да");
    CHECK(text.bytesRead == 2);
    CHECK_FALSE(convertToUtf8({0x21}, "no-such-encoding"));
}

TEST_CASE("a shared library gives its functions, or names what is missing") {
    using Function = double (*)(double);
    const SharedLibrary library("libm.so.6", "no maths");
    CHECK(library.find<Function>("floor")(2.5) == 2);
    CHECK(library.findOrNull<Function>("absent") == nullptr);
    CHECK_THROWS_WITH(library.find<Function>("absent"), Catch::StartsWith("no maths: ") && Catch::Contains("absent"));
    CHECK_THROWS_WITH(SharedLibrary("libabsent.so.0"), Catch::Contains("libabsent.so.0"));
}

TEST_CASE("times and memory come in their stated units") {
    const test::ScratchFolder folder;
    CHECK(std::abs(modificationTime(folder.write("file", "")) - std::time(nullptr)) < 60);
    CHECK(modificationTime(folder.path("missing")) == 0);
    constexpr std::time_t midJune2001 = 992'600'000;
    CHECK(toLocalTime(midJune2001).tm_year == 101);
    CHECK(toLocalTime(midJune2001).tm_mon == 5);
    CHECK(secondsSinceProcessStart() > 0);
    CHECK(secondsSinceProcessStart() < 3600);
    CHECK(peakMemoryBytes() > 1'000'000);
}
