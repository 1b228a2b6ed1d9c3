import os
from pathlib import Path


def qgis_environment(further_settings="", **more):
    """An empty profile in the current folder, with Debian's Python and no network."""
    settings = Path("profile/profiles/default/QGIS/QGIS3.ini")
    if not settings.exists():
        settings.parent.mkdir(parents=True)
        settings.write_text("[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
                            "[qgis]\ncheckVersion=false\n[fonts]\ndownloadMissingFonts=false\n"
                            "[app]\nplugin_installer\\checkOnStart=false\n" + further_settings)
    environment = {key: value for key, value in os.environ.items()
                   if key not in ("PYTHONHOME", "TEMAP_DATA", "XDG_CACHE_HOME")}
    here = str(Path.cwd())
    return {**environment, "PATH": "/usr/bin:" + os.environ["PATH"], "HOME": here,
            "XDG_RUNTIME_DIR": here, "QT_QPA_PLATFORM": "offscreen",
            "QGIS_CUSTOM_CONFIG_PATH": f"{here}/profile", **more}
