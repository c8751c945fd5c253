"""Lets stackspec test this language: it sends code, and is told the stack that the code leaves.

Fill in `run`, then call `stackspec check`.
"""

import contextlib
import io
import json
import sys

FILLED_IN = False  # Set this once `run` is written.


def run(code: str, stack: list[object]) -> None:
    """Runs `code` on `stack`, whose top is last. An error of the language is an exception."""
    raise NotImplementedError


def show(value: object) -> str:
    """One value, as the reference writes it."""
    return json.dumps(value, ensure_ascii=False)


def main() -> None:
    if not FILLED_IN:
        sys.exit(f"fill in `run` in {sys.argv[0]}, and set FILLED_IN")
    requests, stack = sys.stdin, list[object]()
    for line in requests:
        request, output, error = json.loads(line), io.StringIO(), None
        stack = stack if request.get("continue") else []
        sys.stdin = io.StringIO(request.get("stdin", ""))
        try:
            with contextlib.redirect_stdout(output):
                run(request["code"], stack)
        except Exception as cause:  # noqa: BLE001
            error = f"{type(cause).__name__}: {cause}"
        answer = {
            "output": output.getvalue(),
            "stack": [show(value) for value in stack],
            "error": error,
        }
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
