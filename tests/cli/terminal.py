"""Runs a command with a terminal for its standard output."""

import contextlib
import fcntl
import os
import pty
import struct
import subprocess
import termios


def on_terminal(*command, columns=80):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    with subprocess.Popen(list(map(str, command)), stdout=theirs, stderr=subprocess.DEVNULL):
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):  # Linux tells of the end in this way
            while part := os.read(ours, 1 << 16):
                shown += part
    os.close(ours)
    return shown.decode().replace("\r\n", "\n")
