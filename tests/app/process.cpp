#include "app/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <fstream>

#include "base/byte_source.hpp"
#include "base/text.hpp"
#include "support/eventually.hpp"

namespace geodrape::test {
namespace {

std::vector<char*> pointersTo(Words& words) {
    std::vector<char*> pointers;
    for (std::string& word : words) pointers.push_back(word.data());
    pointers.push_back(nullptr);
    return pointers;
}

}  // namespace

Process::Process(const Words& command, const ScratchFolder& home, const Environment& extra) {
    Environment environment = extra;
    environment.insert({{"HOME", home.path()}, {"GEODRAPE_GL_DEBUG", "1"}});
    for (const char* name : {"PATH", "ASAN_OPTIONS", "LSAN_OPTIONS", "TSAN_OPTIONS", "MESA_SHADER_CACHE_DIR"}) {
        if (const char* value = std::getenv(name)) environment.emplace(name, value);
    }
    Words settings;
    for (const auto& [name, value] : environment) settings.emplace_back(name).append("=").append(value);
    Words words = command;

    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, streams_.path("out").c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, streams_.path("err").c_str(), O_WRONLY | O_CREAT, 0600);
    const int error =
        posix_spawnp(&id_, words[0].c_str(), &streams, nullptr, pointersTo(words).data(), pointersTo(settings).data());
    posix_spawn_file_actions_destroy(&streams);
    if (error != 0) FAIL("cannot start " << words[0]);
}

Process::~Process() {
    if (status_) return;
    kill(id_, SIGTERM);
    waitpid(id_, nullptr, 0);
}

int Process::wait() {
    int status = 0;
    if (!status_ && eventually([&] { return waitpid(id_, &status, WNOHANG) == id_; }, std::chrono::seconds(120))) {
        status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return status_.value_or(-1);
}

std::string Process::output() const {
    return std::string(asText(openFile(streams_.path("out"))->readAll()));
}

std::string Process::errors() const {
    return std::string(asText(openFile(streams_.path("err"))->readAll()));
}

double Process::processorTime() const {
    std::string line;
    std::getline(std::ifstream("/proc/" + std::to_string(id_) + "/stat"), line);
    const auto fields = split(std::string_view(line).substr(line.rfind(')') + 2), ' ');
    return parseNumber(fields.at(11)).value() + parseNumber(fields.at(12)).value();
}

}  // namespace geodrape::test
