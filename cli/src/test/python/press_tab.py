"""Types each argument and Enter into a real shell on a terminal: press_tab.py SHELL LINE..."""

import os
import pty
import sys

shell, *lines = sys.argv[1:]
pid, terminal = pty.fork()
if pid == 0:
    os.environ["TERM"] = "dumb"
    os.execvp(shell, [shell, "--norc" if shell == "bash" else "-f"])
setup = ["autoload -U compinit; compinit -u -D"] if shell == "zsh" else []
for number, line in enumerate([*setup, f"source <(lockstep completion {shell})", *lines]):
    os.write(terminal, f"{line}; echo done$(({number}))\n".encode())
    seen = b""
    while f"done{number}".encode() not in seen:
        seen += os.read(terminal, 4096)
    sys.stdout.buffer.write(seen)
os.close(terminal)
