"""Drives the temap command through --describe and --events, with no shell.

The portable QGIS plugin carries this same file, so it imports only the standard library.
"""

from __future__ import annotations

import json
import os
import queue
import re
import subprocess  # nosec B404
import threading
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import IO, Any, Callable, Iterable, Mapping, Sequence

PROTOCOL = 1
PROGRAM = "temap.exe" if os.name == "nt" else "temap"
HOW_TO_GET = (
    "On Windows, unpack Temap's ZIP for Windows. On Debian, install its .deb. Elsewhere, build it "
    "as docs/installing.md in its source says."
)
# The run gets this long to stop by itself, which leaves no partial file.
SECONDS_TO_STOP = 10


class TemapError(Exception):
    """Bad input, or a run that failed. `status` is 2 if you can mend the cause, and 1 if not."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str
    use: str
    label: str
    unit: str
    default: str
    minimum: float | None
    maximum: float | None
    choices: list[str]
    choice_labels: list[str]
    is_list: bool
    parent: str
    heading: str
    help: str
    # Release 0.2.0 does not describe these.
    subtype: str = ""
    data_names: list[str] = field(default_factory=list)
    files: list[dict[str, str]] = field(default_factory=list)

    @property
    def is_output(self) -> bool:
        return self.type.endswith("_output")


@dataclass(frozen=True)
class Algorithm:
    id: str
    title: str
    group: str
    summary: str
    help: str
    tags: str
    parameters: list[Parameter]

    def reworded(self, message: str, name_of: Callable[[Parameter], str]) -> str:
        """A message names parameters by their flags. This gives them a front end's own names."""
        known = {own.name: own for own in self.parameters}
        return re.sub(r"(?<![\w-])--([a-z][a-z0-9-]*)",
                      lambda flag: name_of(known[flag[1]]) if flag[1] in known else flag[0],
                      message)


class Description:
    """What --describe prints. A later command may add members, which are ignored."""

    def __init__(self, text: bytes) -> None:
        def made(kind: Any, members: Mapping[str, Any]) -> Any:
            return kind(**{own.name: members[own.name] for own in fields(kind)
                           if own.name in members})

        found = json.loads(text)
        self.version: str = found["version"]
        if found["protocol"] != PROTOCOL:
            raise TemapError(f"The temap command, {self.version}, is too new for this front end. "
                             "Upgrade the plugin or pytemap to match it.")
        self.algorithms: dict[str, Algorithm] = {
            own["id"]: made(Algorithm, {**own, "parameters": [made(Parameter, parameter)
                                                              for parameter in own["parameters"]]})
            for own in found["algorithms"]}


class Listener:
    """Hears a run, on the thread that started it."""

    def progress(self, percent: int) -> None:
        """From 0 to 100."""

    def note(self, message: str) -> None:
        """What the run chose or found."""

    def warning(self, message: str) -> None:
        """What should be distrusted."""

    def is_cancelled(self) -> bool:
        return False


class Command:
    def __init__(self, path: Path) -> None:
        self.path = path
        # An address that replaces the variable https_proxy; or empty.
        self.proxy = ""

    @staticmethod
    def find(setting: str = "", folders: Iterable[Path] = ()) -> Command:
        """Where the setting or TEMAP_COMMAND says; or else in one of the folders, or on PATH."""
        named = (setting or os.environ.get("TEMAP_COMMAND", "")).strip().strip('"')
        if named:
            path = Path(named).expanduser().absolute()
            path = path / PROGRAM if path.is_dir() else path
            if not path.is_file():
                raise TemapError(f"The temap command is set to '{path}', which does not exist.")
            return Command(path)
        for folder in (*folders, *map(Path, os.get_exec_path())):
            if folder.is_absolute() and os.path.isfile(folder / PROGRAM):
                return Command(folder / PROGRAM)
        raise TemapError(f"The temap command was not found. {HOW_TO_GET} Then put it on PATH, or "
                         "give its place in TEMAP_COMMAND.")

    def describe(self) -> Description:
        try:
            return Description(self.ask("--describe"))
        except (ValueError, KeyError, TypeError) as error:
            raise TemapError(f"'{self.path}' is not the temap command.") from error
        except TemapError as error:
            if "no algorithm" not in str(error):
                raise
            raise TemapError(f"'{self.path}' is too old: 0.2.0 or later is needed.") from error

    def ask(self, *words: str) -> bytes:
        """What the command prints for these words."""
        with self._start(words, subprocess.PIPE) as process:
            printed, said = process.communicate()
        if process.returncode != 0:
            raise self._failure(process.returncode, [said.decode(errors="replace")])
        return printed

    def run(self, algorithm: str, values: Mapping[str, str], listener: Listener,
            temporary_folder: str = "") -> dict[str, Any]:
        """Returns the result event. If the listener raises, or Ctrl-C does, the run is stopped."""
        given = {**values, "temporary-folder": temporary_folder}
        words = [algorithm, "--events",
                 *(f"--{name}={given[name]}" for name in given if given[name])]
        lines: queue.Queue[bytes] = queue.Queue()
        with self._start(words, subprocess.STDOUT) as process:
            reader = threading.Thread(target=_pass_on, args=(process.stdout, lines), daemon=True)
            reader.start()
            try:
                return self._follow(process, lines, listener)
            finally:
                _stop(process)
                reader.join()

    def _follow(self, process: subprocess.Popen[bytes], lines: queue.Queue[bytes],
                listener: Listener) -> dict[str, Any]:
        said: list[str] = []
        while not listener.is_cancelled():
            try:
                line = lines.get(timeout=0.05).decode(errors="replace")
            except queue.Empty:
                continue
            if not line:
                raise self._failure(process.wait(), said)
            if not line.startswith('{"event"') or not line.endswith("}\n"):
                said.append(line)
                continue
            event: dict[str, Any] = json.loads(line)
            if event["event"] == "result":
                return event
            if event["event"] == "error":
                raise TemapError(event["message"], event["status"])
            if event["event"] == "progress":
                listener.progress(event["percent"])
            elif event["event"] in ("note", "warning"):
                getattr(listener, event["event"])(event["message"])
        raise TemapError("The run was cancelled.", 1)

    def _start(self, words: Sequence[str], errors: int) -> subprocess.Popen[bytes]:
        proxies = dict.fromkeys(("https_proxy", "http_proxy") if self.proxy else (), self.proxy)
        try:
            # Ctrl-C reaches only this process, which then stops the run in good order.
            return subprocess.Popen(  # nosec B603
                [str(self.path), *words], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=errors, env={**os.environ, **proxies}, start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
        except (OSError, ValueError) as error:
            raise TemapError(f"'{self.path}' cannot be run: {error}") from error

    def _failure(self, status: int, said: list[str]) -> TemapError:
        text = "".join(said).strip()
        if text.startswith("temap: "):
            return TemapError(text[len("temap: "):], status)
        cause = "It was killed, perhaps for lack of memory." if status == -9 else text
        return TemapError(f"'{self.path}' ended with status {status}. {cause}".strip(), 1)


def _pass_on(stream: IO[bytes], lines: queue.Queue[bytes]) -> None:
    for line in stream:
        lines.put(line)
    lines.put(b"")


def _stop(process: subprocess.Popen[bytes]) -> None:
    try:
        if process.stdin is not None:
            os.write(process.stdin.fileno(), b"\n")
    except OSError:
        pass  # It has ended already.
    try:
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass  # It is killed below.
    finally:
        process.kill()
