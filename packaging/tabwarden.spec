"""PyInstaller's recipe for a folder that runs with no Python installed."""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

root = Path(SPECPATH).parent  # noqa: F821 (PyInstaller defines it)

analysis = Analysis(
    [str(root / "desktop/tabwarden/__main__.py")],
    pathex=[str(root / "desktop")],
    datas=[
        (str(root / "resources"), "tabwarden/resources"),
        *collect_data_files("desktop_notifier"),
    ],
    # These are loaded by name, or from compiled code, where the analysis cannot see it.
    hiddenimports=[
        "_cffi_backend",
        "desktop_notifier.resources",
        *collect_submodules("turbohtml"),
        *collect_submodules("dbus_fast"),
    ],
    excludes=["tkinter", "readline", "pip", "setuptools", "numpy", "pandas"],
)

if sys.platform == "linux":
    # Graphics, fonts and D-Bus must be the desktop's own. Only what Python itself needs travels.
    ours = ("python", "ssl", "crypto", "sqlite3", "ffi", "bz2", "lzma", "mpdec")
    analysis.exclude_system_libraries([f"lib{name}*" for name in ours])

program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="tabwarden")
COLLECT(program, analysis.binaries, analysis.datas, name="tabwarden")
