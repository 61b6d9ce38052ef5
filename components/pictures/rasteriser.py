"""Turns SVG into PNG in a helper process, as resvg holds Python's global lock while it draws.

The helper runs this file as a script, so it loads neither model nor data. It talks through pipes
and writes no file. It ends when its input closes, which happens however its parent ends.
"""

import atexit
import contextlib
import os
import signal
import subprocess
import sys
from pathlib import Path
from threading import Lock, Timer
from typing import IO

_FONTS = Path(__file__).parents[2] / "assets/fonts"
_PATIENCE_SECONDS = 20
_LENGTH_BYTES = 4
# On a busy core, answers come before pictures.
_NICENESS = 5


class _Helper:
    """Started for the first picture, and again if it has died."""

    def __init__(self) -> None:
        self.disown()

    def disown(self) -> None:
        """After a fork, the helper is still the parent's."""
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = Lock()

    def draw(self, svg: bytes) -> bytes:
        with self._lock:
            png = self._ask(svg) or self._ask(svg)
        if png is None:
            raise RuntimeError("The process that draws pictures died twice over this one.")
        return png

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            # Leaving the block closes the pipes, and waits.
            with contextlib.suppress(OSError), process:
                process.kill()

    def _ask(self, svg: bytes) -> bytes | None:
        process = self._process = self._process or subprocess.Popen(
            [sys.executable, "-P", __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert process.stdin is not None
        assert process.stdout is not None
        deadline = Timer(_PATIENCE_SECONDS, process.kill)
        deadline.daemon = True
        deadline.start()
        png = None
        with contextlib.suppress(OSError):
            _send(process.stdin, svg)
            png = _receive(process.stdout)
        deadline.cancel()
        if png is None:
            self.stop()
        return png


def as_png(svg: str) -> bytes:
    """One picture is drawn at a time. The calling thread waits, and the others go on."""
    return _helper.draw(svg.encode())


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes | None:
    """None once the other end has gone."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    return message if length and len(message) == length else None


def _serve() -> None:
    import resvg_py

    # These may be sent to all of a server's processes, while its last requests still need this one.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(_NICENESS)
        # If the parent dies during a picture, end without a traceback.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    fonts = [str(path) for path in sorted(_FONTS.glob("*.ttf"))]
    while svg := _receive(sys.stdin.buffer):
        png = resvg_py.svg_to_bytes(svg.decode(), font_files=fonts, skip_system_fonts=True)
        _send(sys.stdout.buffer, png)


if __name__ == "__main__":
    _serve()
else:
    _helper = _Helper()
    atexit.register(_helper.stop)
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=_helper.disown)
