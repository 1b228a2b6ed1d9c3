"""Downloads the better grids and the provinces from their publishers, and checks them."""

import argparse
import hashlib
import json
import os
import shutil
import tempfile
import urllib.request
from http.client import HTTPException
from pathlib import Path

HERE = Path(__file__).resolve().parent


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def download(url: str, target: Path, sha256: str) -> None:
    """The target appears only when it is whole and right."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        partial = Path(folder) / target.name
        with urllib.request.urlopen(url, timeout=60) as source, partial.open("wb") as file:
            shutil.copyfileobj(source, file)
        if (found := checksum(partial)) != sha256:
            raise ValueError(f"its SHA-256 is {found}, not {sha256}, so it is not kept")
        os.replace(partial, target)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/download-data", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=HERE / "data")
    parser.add_argument("--sources", type=Path, default=HERE / "sources.json",
                        help="the list of files, with their addresses and checksums")
    options = parser.parse_args()
    for source in json.loads(options.sources.read_text(encoding="utf-8")):
        print(source["credit"])
        for name, sha256 in source["files"].items():
            target = options.folder / source["folder"] / name
            if target.exists() and checksum(target) == sha256:
                continue
            if target.exists():
                raise SystemExit(f"{target} is not the published file: move it and run again.")
            try:
                download(f"{source['address']}/{name}", target, sha256)
            except (OSError, ValueError, HTTPException) as error:
                raise SystemExit(f"{source['address']}/{name}: {error}") from error
    print(f"To use them: export TEMAP_DATA={options.folder.resolve()}")


if __name__ == "__main__":
    main()
