#include <cstdio>
#include <cstdlib>

#include "app/commands.hpp"
#include "app/project_options.hpp"
#include "base/error.hpp"
#include "base/log.hpp"
#include "base/platform/memory.hpp"
#include "base/platform/process.hpp"

namespace {

/// Workers take and free scratch arrays all the time, and handing each back to the system costs a third of their time.
/// What the allocator keeps instead is some MB for each thread, which a small budget cannot spare.
void tuneAllocator(const geodrape::app::Options& options) {
    constexpr int leastBudgetMb = 128;
    if (options.memoryMb.value_or(leastBudgetMb) < leastBudgetMb) return;
    geodrape::retainFreedMemory();
}

geodrape::app::ExitStatus run(const geodrape::app::Options& options) {
    using namespace geodrape;
    using namespace geodrape::app;
    tuneAllocator(options);
    switch (options.command) {
        case Command::Window: return runWindow(options);
        case Command::Render: return runRender(options);
        case Command::Info: return runInfo(options);
        case Command::Query: return runQuery(options);
        case Command::Build: return runBuild(options);
        case Command::Bench: return runBench(options);
        case Command::PrintText: break;
    }
    std::fputs(options.text.c_str(), stdout);
    return Done;
}

}  // namespace

int main(int count, char** words) {
    using namespace geodrape;
    using namespace geodrape::app;
    // A closed connection or a limit on file sizes is an error to report, not a reason to die.
    ignoreWriteSignals();
    if (std::getenv("GEODRAPE_VERBOSE") != nullptr) setLogLevel(LogLevel::Debug);
    try {
        return run(parseWithProject({words + 1, words + count}));
    } catch (const UsageError& error) {
        log(LogLevel::Error, error.what());
        return WrongUsage;
    } catch (const std::bad_alloc&) {
        log(LogLevel::Error, "there is not enough memory");
    } catch (const std::exception& error) {
        log(LogLevel::Error, error.what());
    }
    return BadInput;
}
