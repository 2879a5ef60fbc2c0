#!/usr/bin/python3
"""Writes the man page, and completion for bash, zsh and fish, from what the program's --help says."""
import argparse
import gzip
import re
import shlex
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

# What --help does not tell.
MAN_END = r""".SH EXIT STATUS
.TP
.B 0
Done. There may be warnings.
.TP
.B 1
An input is empty or cannot be used, or there is no display or no OpenGL 4.5.
.TP
.B 2
Wrong usage.
.TP
.B 3
The result was written but is incomplete.
.SH FILES
.TP
.I $XDG_CONFIG_HOME/geodrape
Settings.
.TP
.I $XDG_CACHE_HOME/geodrape
Tiles and cloud indexes. It may be deleted.
.SH SEE ALSO
The manual, which starts at
.I share/doc/geodrape/README.md
under the installation's prefix. In the window, F1 lists the keys.
"""


@dataclass
class Entry:
    """An option, or a word that stands by itself."""
    heading: str
    names: list[str]
    form: str
    choices: list[str]
    text: str

    @property
    def is_option(self) -> bool:
        return self.names[0].startswith("-")

    @property
    def takes_path(self) -> bool:
        return re.search(r"FILE|DIR|SOURCE|OUT|CRS", self.form) is not None


@dataclass
class Command:
    words: list[str]
    purpose: str = ""
    usage: str = ""
    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # The words that may come next, each with its purpose.
    next_words: dict[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return " ".join(["geodrape", *self.words])

    @property
    def options(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.is_option]


def to_entry(heading: str, left: str, text: str) -> Entry:
    names, _, form = re.sub(r" (REQUIRED|\.\.\.|(Excludes|Needs):.*)", "", left.strip()).partition(" ")
    if members := re.search(r"\{(.*)\}", form):
        form = members[1].replace(",", "|")
    choices = form.strip().split("|") if members or "|" in form else []
    return Entry(heading, names.split(","), form.strip(), choices, text.strip())


def parse(words: list[str], help_text: str) -> Command:
    purpose, _, rest = help_text.partition("Usage: ")
    usage, _, rest = rest.partition("\n")
    command = Command(words, " ".join(purpose.split()), usage)
    help_line = re.search(r"^  -h,--help +", rest, re.MULTILINE)
    if help_line is None:
        raise SystemExit(f"{command.name} --help is not laid out as expected")
    column = len(help_line[0])
    # What is too long for its column has its text on the next line.
    for paragraph in rest.replace("\n" + " " * column, "\t").strip().split("\n\n"):
        heading, *lines = paragraph.strip("\n").splitlines()
        if heading == "Positionals:" or (lines and all(line.startswith("  -") for line in lines)):
            for line in lines:
                left, text = line.split("\t", 1) if "\t" in line else (line[:column], line[column:])
                command.entries.append(to_entry(heading.rstrip(":"), left, text))
        elif named := re.findall(rf"^  {command.name} ([a-z][-a-z]*)", paragraph, re.MULTILINE):
            command.next_words.update(dict.fromkeys(named, ""))
        else:
            command.notes.append(paragraph)
    if command.entries and not command.entries[0].is_option:
        for word in command.entries[0].choices:
            command.next_words.setdefault(word, "")
    return command


def read_commands(program: str, words: list[str], parent_help: str = "") -> list[Command]:
    """A command and those under it, but not one whose help is only its parent's."""
    help_text = subprocess.run([program, *words, "--help"], check=True, capture_output=True, text=True).stdout
    if help_text == parent_help:
        return []
    command = parse(words, help_text)
    commands = [command]
    for word in command.next_words:
        if under := read_commands(program, [*words, word], help_text):
            command.next_words[word] = under[0].purpose
            commands += under
    return commands


def roff(text: str) -> str:
    return re.sub(r"^(?=[.'])", r"\\&", text.replace("\\", r"\e").replace("-", r"\-"), flags=re.MULTILINE)


def man_page(commands: list[Command], version: str) -> str:
    lines = [f'.TH GEODRAPE 1 "" "{version}"', ".nh", ".ad l", ".SH NAME",
             rf"geodrape \- {roff(commands[0].purpose)}", ".SH SYNOPSIS",
             ".nf", *(rf"\fB{one.name}\fR{roff(one.usage.removeprefix(one.name))}" for one in commands), ".fi"]
    described: list[Entry] = []
    for command in commands:
        lines += [f".SH {command.name.upper() if command.words else 'DESCRIPTION'}", roff(command.purpose)]
        repeated = [entry.names[-1] for entry in command.options if entry in described and entry.heading != "Options"]
        heading = "Positionals"
        for entry in command.entries:
            if entry.is_option and entry in described:
                continue
            if entry.heading != heading:
                heading = entry.heading
                lines.append(f".SS {roff(heading)}")
            form = " | ".join(entry.choices) or entry.form
            lines += [".TP", rf"\fB{roff(', '.join(entry.names))}\fR \fI{roff(form)}\fR", roff(entry.text)]
        described += command.entries
        if repeated:
            lines += [".PP", roff(f"It also takes these, as above: {', '.join(repeated)}.")]
        for note in command.notes:
            lines += [".PP", ".nf", roff(note), ".fi"]
    return "\n".join(lines) + "\n" + MAN_END


def longest_first(commands: list[Command]) -> list[Command]:
    return sorted(commands, key=lambda command: -len(command.words))


def bash_completion(commands: list[Command]) -> str:
    lines = ["_geodrape() {", "    local word=$2 before=$3 offers=", '    case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in']
    for command in longest_first(commands):
        lines += [f'    "{"".join(word + " " for word in command.words)}"*)', "        case $before in"]
        for option in command.options:
            if option.form:
                action = "return" if option.takes_path else f"offers={shlex.quote(' '.join(option.choices))}"
                lines.append(f"        {'|'.join(option.names)}) {action} ;;")
        names = shlex.quote(" ".join(name for option in command.options for name in option.names))
        lines += [f"        *) if [[ $word == -* ]]; then offers={names}"]
        if command.next_words:
            lines += [f"            elif ((COMP_CWORD == {len(command.words) + 1})); then",
                      "                compopt -o filenames 2>/dev/null",
                      f"                mapfile -t COMPREPLY < <(compgen -W {shlex.quote(' '.join(command.next_words))}"
                      f"{'' if command.words else ' -f'} -- \"$word\")",
                      "                return"]
        lines += ["            else return; fi ;;", "        esac ;;"]
    lines += ["    esac", "    compopt +o default 2>/dev/null",
              '    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")', "}",
              "complete -o default -F _geodrape geodrape"]
    return "\n".join(lines) + "\n"


def zsh_completion(commands: list[Command]) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"[][:\\]", r"\\\g<0>", text)

    lines = ["#compdef geodrape", 'case "${words[2,CURRENT-1]} " in']
    for command in longest_first(commands):
        specs = []
        for option in command.options:
            action = "_files" if option.takes_path else f"({' '.join(option.choices)})" if option.choices else " "
            value = f":{escaped(option.form)}:{action}" if option.form else ""
            specs += [f"*{name}[{escaped(option.text)}]{value}" for name in option.names]
        specs += [f"{place + 1}: :" for place in range(len(command.words))]
        if command.next_words:
            files = "" if command.words else ' "files:file:_files"'
            specs.append(f'{len(command.words) + 1}: :{{_alternative "words:word:({" ".join(command.next_words)})"'
                         f'{files}}}')
        lines.append(f'"{"".join(word + " " for word in command.words)}"*) _arguments \\')
        lines += [f"    {shlex.quote(spec)} \\" for spec in specs] + ["    '*:file:_files' ;;"]
    return "\n".join([*lines, "esac"]) + "\n"


def fish_completion(commands: list[Command]) -> str:
    known = " ".join(shlex.quote(command.name) for command in longest_first(commands))
    lines = ["function __geodrape_is", "    set -l typed (string join -- ' ' geodrape (commandline -opc)[2..] '')",
             f"    for name in {known}", '        if string match -q -- "$name *" $typed',
             '            test $name = "$argv"', "            return", "        end", "    end", "end"]
    for command in commands:
        start = f"complete -c geodrape -n '__geodrape_is {command.name}'"
        for word, purpose in command.next_words.items():
            lines.append(f"{start} -n 'test (count (commandline -opc)) = {len(command.words) + 1}' -a {word}"
                         f" -d {shlex.quote(purpose)}")
        for option in command.options:
            names = " ".join(f"-l {name[2:]}" if name.startswith("--") else f"-s {name[1:]}" for name in option.names)
            value = " -r" if option.takes_path else f" -x -a '{' '.join(option.choices)}'" if option.form else ""
            lines.append(f"{start} {names}{value} -d {shlex.quote(option.text)}")
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()

    commands = read_commands(options.program, [])
    version = subprocess.run([options.program, "--version"], check=True, capture_output=True, text=True).stdout.strip()
    page = man_page(commands, version)
    (options.folder / "geodrape.1.gz").write_bytes(gzip.compress(page.encode(), mtime=0))
    for name, text in {"geodrape.1": page, "geodrape.bash": bash_completion(commands),
                       "_geodrape": zsh_completion(commands), "geodrape.fish": fish_completion(commands)}.items():
        (options.folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
