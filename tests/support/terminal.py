"""A program in a real pseudo-terminal."""

import fcntl
import os
import select
import struct
import subprocess
import termios
import time

import pyte


class Terminal:
    def __init__(self, *command, size=(80, 24)):
        self.size, self.output, self._unread = size, b"", 0
        self._ours, theirs = os.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
        environment = {**os.environ, "TERM": "xterm-256color", "COLUMNS": str(size[0]), "LINES": str(size[1])}
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
        self.process = subprocess.Popen(list(map(str, command)), **streams, env=environment, start_new_session=True)
        os.close(theirs)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.wait()
        os.close(self._ours)

    def read(self, seconds):
        """Whether the program is still there."""
        try:
            if select.select([self._ours], [], [], seconds)[0]:
                self.output += (data := os.read(self._ours, 1 << 16))
                return bool(data)
        except OSError:
            return False
        return True

    def idle(self, seconds):
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0 and self.read(left):
            pass

    def press(self, keys):
        self._unread = len(self.output)
        os.write(self._ours, keys.encode())

    def wait_for(self, text, patience=90):
        """Until it has been written since the last key."""
        until = time.monotonic() + patience
        while self.output.find(text.encode(), self._unread) < 0:
            assert self.read(1), f"It ended before it wrote {text!r}:\n{self.screen()}"
            assert time.monotonic() < until, f"It never wrote {text!r}:\n{self.screen()}"

    def screen(self):
        screen = pyte.Screen(*self.size)
        pyte.ByteStream(screen).feed(self.output)
        return "\n".join(screen.display)
