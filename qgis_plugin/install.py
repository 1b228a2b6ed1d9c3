"""Copies the built plugin into a QGIS profile, and enables it: install.py PLUGIN [PROFILE]."""

import os
import shutil
import sys
from pathlib import Path

from qgis.PyQt.QtCore import QSettings


def profile_folder(name: str) -> Path:
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    profiles = Path(os.environ.get("QGIS_CUSTOM_CONFIG_PATH") or data / "QGIS/QGIS3") / "profiles"
    choices = QSettings(str(profiles / "profiles.ini"), QSettings.IniFormat)
    return profiles / (name or str(choices.value("core/defaultProfile", "default")))


def main() -> None:
    profile = profile_folder(sys.argv[2] if len(sys.argv) > 2 else "")
    target = profile / "python" / "plugins" / "temap"
    shutil.copytree(sys.argv[1], target, dirs_exist_ok=True)
    settings = QSettings(str(profile / "QGIS" / "QGIS3.ini"), QSettings.IniFormat)
    settings.setValue("PythonPlugins/temap", True)
    settings.sync()
    if settings.status() != QSettings.NoError:
        raise SystemExit(f"The plugin is in {target}, but {settings.fileName()} cannot be written: "
                         "enable Temap in QGIS's plugin manager.")
    print(f"Temap is in {target}, and enabled.\nRestart QGIS, and open the Processing Toolbox.")


main()
