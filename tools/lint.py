#!/usr/bin/python3
"""Checks format, clang-tidy, that each file compiles alone, the layering of src/, and the scripts. Needs build/.

With paths, only the files under them are checked. --fix applies clang-format first.
A file that has passed is not compiled again until it, a header of ours that it includes, or the rules change.
"""
import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "geodrape-lint"
BATCH_FILES = 24
# From the bottom up. A module includes only itself and those before it.
MODULES = ["base", "geo", "net", "formats", "tiles", "terrain", "models", "vectors", "analysis", "demo", "scene",
           "render", "ui", "app"]
# The precompiled header and the exceptions of cmake/unity.cmake, which would hide a single file's faults.
UNITY_FLAGS = re.compile(r" -include \S+| -Winvalid-pch| -Wno-(shadow|subobject-linkage|restrict|stringop-overflow)")
# Only src/base/platform may use these, so that a port to another system is that folder and the build.
SYSTEM_HEADER = re.compile(
    r"^\s*#\s*include\s*(<(?:(?:sys|linux|asm|bits|arpa|net|netinet|mach|X11|xcb)/[^>]+|csignal|cerrno|(?:"
    r"aio|alloca|byteswap|dirent|dlfcn|elf|endian|err|errno|execinfo|fcntl|features|fnmatch|fts|ftw|getopt|glob|grp|"
    r"iconv|ifaddrs|langinfo|libgen|link|malloc|mntent|mqueue|netdb|poll|pthread|pty|pwd|sched|semaphore|signal|spawn|"
    r"strings|syscall|syslog|termios|time|ucontext|unistd|utime|wordexp|direct|io|process|shlobj|win\w+|ws2\w+"
    r")\.h)>)", re.MULTILINE | re.IGNORECASE)
# System folders, and the POSIX functions that standard headers also declare.
SYSTEM_USE = re.compile(r'(?<=")/(?:proc|sys|dev|etc|tmp)\b|\b(?:localtime_r|gmtime_r|timegm|clock_gettime|setenv|'
                        r'unsetenv|mko?stemps?|mkdtemp|realpath|popen|fileno|fdopen)(?=\()')
# Fuzz targets are in no ordinary build.
PLAIN_COMMAND = ("c++", "-std=c++20", f"-I{ROOT}/src", f"-I{ROOT}/tests")


def run(*command: str | Path) -> bool:
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


@functools.cache
def includes(file: Path) -> list[str]:
    return re.findall(r'^#include "([^"]+)"', file.read_text(), re.MULTILINE)


def with_headers(file: Path) -> set[Path]:
    found, waiting = {file}, [file]
    while waiting:
        including = waiting.pop()
        for name in includes(including):
            for header in (folder / name for folder in (ROOT / "src", ROOT / "tests", including.parent)):
                if header.is_file() and header not in found:
                    found.add(header)
                    waiting.append(header)
    return found


def stamp(file: Path, *rules: str) -> Path:
    """The file whose existence says that this content has passed under these files of rules."""
    inputs = sorted(with_headers(file) | {ROOT / name for name in rules})
    return PASSED / hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()


def tidy_stamp(file: Path) -> Path:
    return stamp(file, ".clang-tidy", "tests/.clang-tidy")


@functools.cache
def compile_commands() -> dict[Path, tuple[str, ...]]:
    """For each source file, the compiler and the flags that compile it alone."""
    found = {}
    for entry in json.loads((ROOT / "build/compile_commands.json").read_text()):
        words = shlex.split(UNITY_FLAGS.sub("", entry["command"]))
        file = Path(entry["file"])
        sources = [file]
        if file.is_relative_to(ROOT / "build") and file.parent.name == "unity":
            top = file.relative_to(ROOT / "build").parts[0]
            sources = [ROOT / top / name for name in includes(file)]
        found.update({source: tuple(words[:words.index("-o")]) for source in sources})
    return found


def compile_command(file: Path) -> tuple[str, ...]:
    """A file that is newer than the build's configuration takes the flags of another in its module."""
    commands = compile_commands()
    if file in commands:
        return commands[file]
    module = ROOT.joinpath(*file.relative_to(ROOT).parts[:2])
    neighbours = (command for other, command in commands.items() if other.is_relative_to(module))
    return next(neighbours, PLAIN_COMMAND)


def compiles_alone(file: Path) -> bool:
    """In a unity batch, a file can lean on its neighbours' includes, and is not checked for shadowed names."""
    passed = stamp(file, "cmake/modules.cmake")
    if not passed.exists() and run(*compile_command(file), "-fsyntax-only", file):
        passed.touch()
    return passed.exists()


@functools.cache
def private_names(file: Path) -> set[str]:
    """What a file declares in its anonymous namespaces, and its entry points."""
    text = file.read_text()
    private = "".join(re.findall(r"^namespace \{$(.*?)^\}  // namespace$", text, re.MULTILINE | re.DOTALL))
    private = re.sub(r"alignas\(\w+\) ", "", private)
    names = re.findall(r"^(?!namespace|template|static_assert|using)\w[^(={;\n]*?\b(\w+)(?: final)? ?(?:[(={;]|: )",
                       private, re.MULTILINE)
    return set(names + re.findall(r"\b(main|LLVMFuzzerTestOneInput)\(", text))


def has_own_names(file: Path) -> bool:
    """The files of a folder may share a unity batch, where two helpers of one name would clash or overload."""
    if file.parent.name in ("fuzz", "benchmarks"):
        return True
    clashes = [(other, name) for other in sorted(file.parent.glob("*.cpp")) if other != file
               for name in sorted(private_names(file) & private_names(other))]
    for other, name in clashes:
        print(f"{file.relative_to(ROOT)}: {other.name} declares {name} too")
    return not clashes


def batches(files: list[Path]) -> list[list[Path]]:
    """Most of clang-tidy's time goes on the standard library, so files whose names do not clash share one pass."""
    found: list[list[Path]] = []
    for file in files:
        fitting = (batch for batch in found if len(batch) < BATCH_FILES
                   and not any(private_names(file) & private_names(other) for other in batch))
        if batch := next(fitting, None):
            batch.append(file)
        else:
            found.append([file])
    return found


def tidy(batch: list[Path], flags: tuple[str, ...]) -> bool:
    stamps = {file: tidy_stamp(file) for file in batch}
    # Beside the sources, so that their rules apply.
    with tempfile.NamedTemporaryFile("w", dir=ROOT / batch[0].relative_to(ROOT).parts[0], suffix=".lint") as joined:
        joined.write("".join(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n' for file in batch))
        joined.flush()
        done = subprocess.run(["clang-tidy-19", "--quiet", joined.name, "--", "-xc++", "-w", *flags],
                              cwd=ROOT / "build", capture_output=True, text=True)
    broken = "[clang-diagnostic-error]" in done.stdout or (done.returncode != 0 and not done.stdout)
    if broken and len(batch) > 1:
        return all([tidy(half, flags) for half in (batch[::2], batch[1::2])])
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    blamed = {(ROOT / "build" / name).resolve() for name in re.findall(r"^(.+?):\d+:\d+: ", done.stdout, re.MULTILINE)}
    for file in batch:
        if done.returncode == 0 or not (broken or blamed & with_headers(file)):
            stamps[file].touch()
    return done.returncode == 0


def tidy_jobs(sources: list[Path]) -> list[tuple[list[Path], tuple[str, ...]]]:
    groups: dict[tuple[str, ...], list[Path]] = {}
    for file in sources:
        groups.setdefault(compile_command(file)[1:], []).append(file)
    jobs = [(batch, flags) for flags, files in groups.items() for batch in batches(files)]
    return sorted(jobs, key=lambda job: -len(job[0]))


def keeps_layering(file: Path) -> bool:
    top, module, *_ = file.relative_to(ROOT).parts
    if top != "src":
        return True
    allowed = MODULES[:MODULES.index(module) + 1]
    faults = [f"includes {name} from above" for name in includes(file) if name.split("/")[0] not in allowed]
    if module != "render" and re.search(r"\bgl[A-Z]\w+\(|<glad/", file.read_text()):
        faults.append("calls OpenGL outside src/render")
    if not file.is_relative_to(ROOT / "src/base/platform"):
        found = SYSTEM_HEADER.findall(file.read_text()) + SYSTEM_USE.findall(file.read_text())
        faults += [f"uses {name} outside src/base/platform" for name in found]
    for fault in faults:
        print(f"{file.relative_to(ROOT)}: {fault}")
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", default=["."])
    parser.add_argument("--fix", action="store_true")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    options = parser.parse_args()

    everything = [file for top in ("src", "tests", "tools", ".ci") for file in (ROOT / top).rglob("*")]
    files = sorted(file for file in everything
                   if file.is_file() and any(file.is_relative_to(Path(path).resolve()) for path in options.paths))
    code = [file for file in files if file.suffix in (".cpp", ".hpp")]
    python = [file for file in files if file.suffix == ".py"]
    shell = [file for file in files if file.read_bytes().startswith(b"#!/usr/bin/env bash")]

    results = [keeps_layering(file) for file in code]
    if code:
        results.append(run("clang-format-19", *(["-i"] if options.fix else ["--dry-run", "--Werror"]), *code))
    if python:
        results.append(run("/usr/bin/flake8", "--max-line-length=120", *python))
        results.append(run("/usr/bin/mypy", "--strict", "--ignore-missing-imports", *python))
    if shell:
        results.append(run("shellcheck", *shell))

    PASSED.mkdir(parents=True, exist_ok=True)
    sources = [file for file in code if file.suffix == ".cpp"]
    results += [has_own_names(file) for file in sources]
    unchecked = [file for file in sources if not tidy_stamp(file).exists()]
    with ThreadPoolExecutor(options.jobs) as pool:
        # The long jobs go first, so that the short ones fill the cores at the end.
        tidied = pool.map(lambda job: tidy(*job), tidy_jobs(unchecked))
        results += [*pool.map(compiles_alone, sources), *tidied]
    print(f"lint: {len(code) + len(python) + len(shell)} files, {results.count(False)} faults")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
