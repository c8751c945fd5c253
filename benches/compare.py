#!/usr/bin/env python3
"""Time stackspec against its peers in one run, and print the tables of docs/performance.md.

It builds the release binary and installs the peers under target/bench. Every time is the
wall time of a whole process, the least of several runs taken in turn with its peer's.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import documents

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT / "target" / "bench"
PYTHON = str(TOOLS / "python" / "bin" / "python")
WORKLOADS = ROOT / "benches" / "workloads"
CORES = str(os.cpu_count())

Command = list[str]


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    mebibytes: float


def once(command: Command) -> Cost:
    with tempfile.TemporaryFile() as log:
        started = time.perf_counter()
        child = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, cwd=ROOT
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            log.seek(0)
            sys.exit(f"{command[:4]} failed:\n{log.read().decode()[-2000:]}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def race(*commands: Command, rounds: int = 5) -> list[Cost]:
    """The best run of each command. Taking turns spreads any noise over all of them."""
    runs = [[once(command) for command in commands] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs, strict=True)]


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def table(*titles: str) -> None:
    print()
    row(*titles)
    row(*("---" for _ in titles))


def versus(work: str, ours: Command, peer: str, theirs: Command) -> None:
    mine, other = (cost.seconds for cost in race(ours, theirs))
    row(work, f"{mine:.3f} s", peer, f"{other:.3f} s", f"{other / mine:.1f}")


def checking(binary: str, scratch: Path) -> None:
    def write(name: str, notation: documents.Notation, count: int) -> list[str]:
        return documents.write(scratch / name, notation, count, per_file=100)

    def peer(name: str) -> str:
        return str(TOOLS / "python" / "bin" / name)

    table("work", "stackspec", "peer", "peer's time", "times faster")
    versus(
        "1,000 examples, a live Python",
        [binary, "check", "--repl", PYTHON, *write("python", documents.PYTHON, 1000)],
        "byexample",
        [peer("byexample"), "-l", "python", "-j", CORES]
        + ["-x-shebang", f"python:{PYTHON} %a"]
        + write("byexample", documents.BYEXAMPLE, 1000),
    )
    shell = [binary, "check", "--repl", "sh", *write("sh", documents.COMMANDS, 1000)]
    write("trycmd", documents.TRYCMD, 1000)
    trycmd = [str(TOOLS / "release" / "examples" / "trycmd-peer"), f"{scratch}/trycmd/*.md"]
    work = "1,000 commands, `--repl sh`"
    versus(work, shell, "trycmd", [*trycmd, shutil.which("expr") or "expr"])
    prysk = [peer("prysk"), "-q", *write("prysk", documents.PRYSK, 1000)]
    versus(work, shell, "prysk", prysk)
    write("ostrich", documents.OSTRICH, 10000)
    versus(
        "10,000 sums, built-in Ostrich",
        [binary, "check", str(scratch / "ostrich")],
        "doctest",
        [PYTHON, "-m", "doctest", *write("doctest", documents.PYTHON, 10000)],
    )


def scaling(binary: str, scratch: Path) -> None:
    def check(count: int) -> Command:
        files = documents.write(scratch / str(count), documents.OSTRICH, count, count)
        return [binary, "check", "--lang", "ostrich", *files]

    table("work", "time", "beside")
    small, large = race(check(10_000), check(100_000))
    ratio = large.seconds / small.seconds
    beside = f"{ratio:.1f} times 10,000 of them; {large.mebibytes:.0f} MiB"
    row("100,000 examples in one file", f"{large.seconds:.3f} s", beside)
    empty = [binary, "run", "--lang", "ostrich", "-e", ""]
    ours, floor = race(empty, ["/bin/true"], rounds=500)
    beside = f"{ours.seconds / floor.seconds:.1f} times `/bin/true`"
    row("`run` of an empty program", f"{ours.seconds * 1000:.2f} ms", beside)
    for words in ("check specs", "coverage specs --mutants"):
        [cost] = race([binary, *words.split()], rounds=3)
        row(f"`{words}`", f"{cost.seconds:.2f} s", "")


def interpreters(binary: str, _scratch: Path) -> None:
    scripts = sorted((WORKLOADS / "python").glob("*.py"))
    table("times CPython's speed", *(script.stem for script in scripts), "mean")
    for language in ("ostrich", "foam", "stax", "sclin", "postrun"):
        ratios = []
        for script in scripts:
            [program] = (WORKLOADS / language).glob(f"{script.stem}.*")
            commands = [binary, "run", str(program)], [PYTHON, str(script)]
            outputs = {subprocess.check_output(it, input=b"") for it in commands}
            if len(outputs) > 1:
                sys.exit(f"{program} and {script} disagree: {outputs}")
            ours, theirs = race(*commands)
            ratios.append(theirs.seconds / ours.seconds)
        ratios.append(statistics.geometric_mean(ratios))
        row(language, *(f"{ratio:.1f}" for ratio in ratios))


def install() -> None:
    def call(*words: str) -> None:
        subprocess.run(words, check=True, cwd=ROOT, stdout=sys.stderr)

    if not (TOOLS / "python" / "bin" / "prysk").exists():
        call(sys.executable, "-m", "venv", str(TOOLS / "python"))
        call(PYTHON, "-m", "pip", "install", "--quiet", "byexample", "prysk")
    manifest = "--manifest-path=benches/trycmd/Cargo.toml"
    call("cargo", "build", "-qr", "--examples", manifest, f"--target-dir={TOOLS}")


PARTS: dict[str, Callable[[str, Path], None]] = {
    part.__name__: part for part in (checking, scaling, interpreters)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="one of the tables")
    parser.add_argument("--binary", type=Path, help="time this one, and build none")
    options = parser.parse_args()
    if not options.binary:
        subprocess.run(["cargo", "build", "--release"], check=True, cwd=ROOT)
    binary = (options.binary or ROOT / "target" / "release" / "stackspec").resolve()
    install()
    with tempfile.TemporaryDirectory() as scratch:
        for name, part in PARTS.items():
            if options.only in (None, name):
                part(str(binary), Path(scratch))


if __name__ == "__main__":
    main()
