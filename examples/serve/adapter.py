"""The RPN calculator of ../rpn again, as a server for `stackspec check --serve`."""

import json
import sys
from collections.abc import Callable

WORDS: dict[str, Callable[..., list[int]]] = {
    "+": lambda a, b: [a + b],
    "-": lambda a, b: [a - b],
    "*": lambda a, b: [a * b],
    "/": lambda a, b: [a // b],
    "neg": lambda a: [-a],
    "square": lambda a: [a * a],
    "dup": lambda a: [a, a],
    "drop": lambda a: [],
    "swap": lambda a, b: [b, a],
}

stack: list[int] = []
for line in sys.stdin:
    request, error = json.loads(line), None
    stack = stack if request.get("continue") else []
    try:
        for word in request["code"].split():
            count = WORDS[word].__code__.co_argcount if word in WORDS else 0
            operands = [stack.pop() for _ in range(count)][::-1]
            stack += WORDS[word](*operands) if word in WORDS else [int(word)]
    except (ArithmeticError, IndexError, ValueError) as cause:
        error = str(cause)
    answer = {"output": "", "stack": [str(value) for value in stack], "error": error}
    print(json.dumps(answer), flush=True)
