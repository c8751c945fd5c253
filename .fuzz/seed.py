#!/usr/bin/env python3
"""Fill .fuzz/corpus from the project's own documents: seed.py path/to/stackspec"""

import json
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def save(target: str, texts: Iterable[str]) -> None:
    folder = ROOT / ".fuzz" / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(sorted(set(texts))):
        (folder / f"seed-{number}").write_text(text, encoding="utf-8")


def main(binary: str) -> None:
    signatures: list[str] = []
    for language in sorted((ROOT / "specs").iterdir()):
        command = [binary, "list", str(language), "--format", "json"]
        listed = json.loads(subprocess.check_output(command))
        save(language.name, (example["code"] for example in listed["examples"]))
        for entry in listed["entries"]:
            signatures += entry["signatures"]
    save("claims", signatures)
    pages = [page.read_text("utf-8") for page in ROOT.glob("[ds]*/**/*.md")]
    pieces = (piece for page in pages for piece in page.split("\n## ")[:12])
    save("reader", ("## " + piece[:800] for piece in pieces))


if __name__ == "__main__":
    main(sys.argv[1])
