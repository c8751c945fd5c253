# Runs examples as doctest does. Each session is a fork of this process, so Python starts only
# once. Modules that Python has not loaded already are imported when first needed.
import builtins
import os
import sys

# By name, so that an example which mocks one of these does not mock it here.
from builtins import compile, eval, open, repr
from os import close, dup2, getpid, write
from os import open as open_descriptor

TYPE_CHECKING = False  # As `typing` has it, which is slow to import.
if TYPE_CHECKING:
    from asyncio import AbstractEventLoop
    from types import CodeType

TOP_LEVEL_AWAIT, COROUTINE, FUTURE_ANNOTATIONS, ONLY_AST = 0x2000, 0x80, 0x1000000, 0x400
RENEWED = 213  # The exit status of a session that was asked to end.
MARKER, FOLDER = sys.argv[1:]
requests, answers = open(os.dup(0), "rb"), os.dup(1)


def answer(status: str, text: str = "") -> None:
    text = text.replace("\\", "\\\\").replace("\n", "\\n")
    write(answers, f"\x1e{MARKER} {status} {text}\n".encode(errors="backslashreplace"))


class Session:
    def __init__(self) -> None:
        self.main = sys.modules["__main__"] = type(sys)("__main__")
        self.flags = TOP_LEVEL_AWAIT
        self.count = 0
        self.sources: "dict[str, tuple[int, None, list[str], str]]" = {}
        self.input = b""
        self.stdout = sys.stdout
        self.loop: "AbstractEventLoop | None" = None

    def connect(self, path: bytes) -> None:
        """Gives the example its input, and mends what an earlier one closed."""
        dup2(answers, 1)
        if getattr(sys.stdout, "closed", False):
            sys.stdout = self.stdout = open(1, "w", buffering=1, encoding="utf-8", closefd=False)
        descriptor = open_descriptor(path, os.O_RDONLY)
        if descriptor != 0:
            dup2(descriptor, 0)
            close(descriptor)
        # An example may have set `sys.stdin` for those after it, which is left alone if possible.
        if path != self.input or path != b"/dev/null" or getattr(sys.stdin, "closed", False):
            sys.stdin = open(0, encoding="utf-8", closefd=False)
            self.input = path

    def run(self, source: str) -> str:
        """Runs `source`, and returns the value of its last expression as the prompt shows it."""
        self.count += 1
        name = f"<example {self.count}>"
        self.sources[name] = (len(source), None, source.splitlines(True), name)
        if "linecache" in sys.modules:
            sys.modules["linecache"].cache.update(self.sources)
            self.sources.clear()
        value = self.run_for_value(source, name)
        if value is None:
            return ""
        if sys.displayhook is not sys.__displayhook__ or sys.stdout is not self.stdout:
            sys.displayhook(value)
            return ""
        vars(builtins)["_"] = value
        return repr(value)

    def run_for_value(self, source: str, name: str) -> object:
        for mode in ("eval", "single"):
            try:
                code = compile(source, name, mode, self.flags, True)
            except SyntaxError:
                continue
            return self.evaluate(code)

        import _ast

        tree = compile(source, name, "exec", self.flags | ONLY_AST, True)
        last = tree.body.pop() if tree.body and isinstance(tree.body[-1], _ast.Expr) else None
        self.evaluate(compile(tree, name, "exec", self.flags, True))
        if last is None:
            return None
        return self.evaluate(compile(_ast.Expression(last.value), name, "eval", self.flags, True))

    def evaluate(self, code: "CodeType") -> object:
        self.flags |= code.co_flags & FUTURE_ANNOTATIONS
        value = eval(code, self.main.__dict__)
        if not code.co_flags & COROUTINE:
            return value
        import asyncio

        self.loop = self.loop or asyncio.new_event_loop()
        return self.loop.run_until_complete(value)


def describe(error: BaseException) -> str:
    """The end of a traceback, without the lines that quote the source of a syntax error."""
    import traceback

    lines = traceback.format_exception_only(type(error), error)
    while len(lines) > 1 and lines[0].startswith(" "):
        del lines[0]
    return "".join(lines).rstrip("\n")


def serve() -> int:
    """Answers the requests of one session, and returns the status to exit with."""
    os.chdir(FOLDER)
    session, pid = Session(), getpid()
    for header in iter(requests.readline, b""):
        if header == b"renew\n":
            return RENEWED
        length, path = header.rstrip(b"\n").split(b" ", 1)
        source = requests.read(int(length) + 1).decode()
        session.connect(path)
        try:
            ending = "ok", session.run(source)
        except BaseException as error:
            ending = "error", describe(error)
        for stream in (sys.stdout, session.stdout):
            try:
                stream.flush()
            except Exception:
                pass
        if getpid() != pid:
            break  # The example forked, and this is the copy.
        answer(*ending)
    return 0


def end_strays() -> None:
    """Ends what a session left running, so that it cannot print into the next one."""
    import _signal  # type: ignore[import-not-found]

    if os.getpgrp() == getpid():
        handler = _signal.signal(_signal.SIGTERM, _signal.SIG_IGN)
        os.killpg(0, _signal.SIGTERM)
        _signal.signal(_signal.SIGTERM, handler)


def main() -> None:
    sys.argv = [""]
    sys.path = [entry or os.getcwd() for entry in sys.path] + [""]
    while True:
        child = os.fork()
        if child == 0:
            try:
                os._exit(serve())
            finally:
                os._exit(1)  # At once, whatever threads an example has left.
        status = os.waitpid(child, 0)[1]
        if os.WIFSIGNALED(status):
            return answer("died", f"was ended by signal {os.WTERMSIG(status)}")
        if os.WEXITSTATUS(status) != RENEWED:
            return answer("died", f"exited with status {os.WEXITSTATUS(status)}")
        end_strays()
        answer("ok")


main()
os._exit(0)
