"""PyInstaller's recipe: one folder with the command line and, on Windows, the editor as a program without a console."""

import io
import re
import sys
import tomllib
from pathlib import Path

import resvg_py
from PIL import Image
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

HERE = Path(SPECPATH)
ROOT = HERE.parents[1]
sys.path.insert(0, str(HERE))
import licences

UNUSED_MODULES = """
    _pytest curses hypothesis openpyxl pip psutil pydoc_data pytest qtpy readline setuptools sqlite3 tkinter
    PIL.AvifImagePlugin PIL.ImageQt PIL.ImageTk PIL._avif PIL._imagingtk PySide6.QtNetwork PySide6.QtOpenGL
    PySide6.QtTest
""".split()
# Qt's parts that the editor never loads, and what only they need.
UNUSED_FILES = re.compile(
    r"PySide6.*/(translations|egldeviceintegrations|generic|xcbglintegrations|tls|networkinformation"
    r"|wayland-graphics-integration-client)/"
    r"|opengl32sw|Qt6(Egl|Network|OpenGL|Pdf|Qml|Quick|VirtualKeyboard)"
    r"|q(direct2d|eglfs|gtk3|icns|ico|linuxfb|minimal|minimalegl|pdf|tga|vkkhrdisplay|vnc|wbmp)\.(so|dll)"
    r"|virtualkeyboard|qtawesome/fonts/(?!materialdesignicons6)"
    r"|^(api-ms-win-|ucrtbase)"  # part of Windows 10 and later
)
# A Linux desktop has these, and they must match its drivers, fonts and themes.
DESKTOP_LIBRARIES = re.compile(r"lib(?!xcb-|xkbcommon-x11|python|ssl|crypto|ffi|lzma|bz2)[^/]*$")

settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
shipped = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
modules = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in (ROOT / "designer").rglob("*.py")]
found = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT)],
    datas=[
        *((str(ROOT / source), target) for source, target in shipped.items()),
        *collect_data_files("anyascii"),
        *collect_data_files("qtawesome", includes=["fonts/*", "__init__.py"], include_py_files=True),
    ],
    hiddenimports=[
        *(name.removesuffix(".__init__") for name in modules),
        *collect_submodules("Crypto.Hash"),
        *collect_submodules("fontTools.ttLib.tables"),
        *collect_submodules("anyascii"),
        "_rl_accel",
    ],
    excludes=UNUSED_MODULES,
)


def is_kept(name, source, kind):
    if UNUSED_FILES.search(name.replace("\\", "/")):
        return False
    is_system = sys.platform == "linux" and source.startswith(("/lib", "/usr/lib"))
    return not (is_system and DESKTOP_LIBRARIES.match(name))


binaries, datas = ([entry for entry in each if is_kept(*entry)] for each in (found.binaries, found.datas))
programs, icon = {"rct2-designer": True}, None
if sys.platform == "win32":
    programs["rct2-editor"] = False
    drawn = resvg_py.svg_to_bytes(svg_path=str(ROOT / "resources/icons/rct2-designer.svg"), width=256, height=256)
    icon = str(Path(DISTPATH) / "rct2-designer.ico")
    Image.open(io.BytesIO(bytes(drawn))).save(icon)
code = PYZ(found.pure)
COLLECT(
    *(
        EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
        for name, console in programs.items()
    ),
    binaries,
    datas,
    name="rct2-designer",
)
sources = (Path(source) for _, source, kind in (*found.pure, *binaries, *datas) if kind != "SYMLINK" and source != "-")
licences.write(sources, ROOT, Path(DISTPATH) / "rct2-designer/licences")
