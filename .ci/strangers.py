"""Tests the claims of four strangers' references, unedited, against their real interpreters."""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

BINARY, SHARED = sys.argv[1], Path(sys.argv[2])

CLAIMS = "signature,alias,formula,meaning,raises,range,law"

MIN = """version = 1
[[layout]]
pattern = "{#op||{name}||{operands}||{results}||"
replace = { "{{none}}" = "", "{{a0p}}" = "...", "{{" = "", "}}" = "", "(" = "[", ")" = "]" }
"""

JSONATA_SERVER = """
const jsonata = require("jsonata");
(async () => {
  for await (const line of require("readline").createInterface({ input: process.stdin })) {
    const { code } = JSON.parse(line);
    let stack = [], error = null;
    try {
      const value = code ? await jsonata(code).evaluate({}) : undefined;
      if (value !== undefined) stack = [JSON.stringify(value)];
    } catch (cause) {
      error = cause.message;
    }
    console.log(JSON.stringify({ output: "", stack, error }));
  }
})();
"""

# The lines that fail. Each was read: the interpreter does not do what the line spells out.
THUNNO_FAULTS = {350, 457, 580, 881, 1008, 1009, 1678, 1679, 1680, 1883, 2713}
# These change a copy of their operand, and these do not do what their words say.
THUNNO_FAULTS |= {1443, 1444, 2316} | {618, 1516, 2187, 2188}
JSONATA_FAULTS = {279, 289}


def run(folder: Path, reference: str, config: str, *arguments: str) -> dict[str, Any]:
    shutil.copy(SHARED / "layouts/files" / reference, folder / "reference.md")
    (folder / "stackspec.toml").write_text(config)
    command = [BINARY, *arguments, "reference.md", "--format", "json"]
    report: dict[str, Any] = json.loads(
        subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=False).stdout
    )
    return report


def check(folder: Path, reference: str, config: str, least: int, faults: set[int]) -> None:
    started = time.monotonic()
    results = run(folder, reference, config, "check", "--only", CLAIMS)["results"]
    tested = sum(it["kind"] == "signature" and it["status"] != "skip" for it in results)
    failed = {it["line"] for it in results if it["status"] in ("fail", "warn")}
    seconds = time.monotonic() - started
    print(f"{reference}: {tested} signatures tested in {seconds:.0f} s, {len(failed)} fail")
    assert tested >= least, f"fewer than {least} were tested"
    assert failed == faults, f"the lines {sorted(failed ^ faults)} have another verdict now"


def main(folder: Path) -> None:
    claims = run(folder, "h3rald+min.md", MIN, "list")["claims"]
    assert len({it["entry"] for it in claims}) == 18, claims

    check(folder, "WildChild83+BlastForth.md", 'version = 1\nrepl = "gforth"', 50, set())

    install = [sys.executable, "-m", "venv", str(folder / "python")]
    subprocess.run(install, check=True)
    subprocess.run(
        [
            folder / "python/bin/pip",
            "install",
            "-q",
            "--disable-pip-version-check",
            "thunno2==2.2.33",
        ],
        check=True,
    )
    shutil.copy(SHARED / "outside/thunno2_server.py", folder)
    config = (
        'top-first = true\npath = "python/bin"\n' + (SHARED / "outside/thunno2.toml").read_text()
    )
    check(folder, "Thunno+Thunno2.md", config, 250, THUNNO_FAULTS)

    subprocess.run(["npm", "install", "--silent", "--prefix", folder, "jsonata@2.3.0"], check=True)
    (folder / "server.js").write_text(JSONATA_SERVER)
    config = 'version = 1\nserve = "node server.js"\ncall = "{name}({args})"'
    check(folder, "jsonata-js+jsonata.md", config, 17, JSONATA_FAULTS)


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
