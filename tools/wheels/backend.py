"""Builds the Python package for pip, as PEP 517 has it. It uses only the standard library.

A wheel from pip is for the machine that built it, and links that machine's GEOS and zstd. Those that can be
given to others come from ./run wheels, which adds the libraries.
"""
import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any, Mapping, Sequence

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "plugin/python/hyperline"
VERSION = re.findall(r"project\(Hyperline VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))[0]
NAME = f"hyperline-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.1
Name: hyperline
Version: {VERSION}
Summary: Contours, smooths, generalizes, packs and plots map linework within a tolerance
License: MIT
Classifier: Topic :: Scientific/Engineering :: GIS
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-Dist: numpy >=1.21
Provides-Extra: geopandas
Requires-Dist: geopandas ; extra == "geopandas"
Provides-Extra: cluster
Requires-Dist: distributed ; extra == "cluster"
Description-Content-Type: text/markdown

"""
WHEEL = "Wheel-Version: 1.0\nGenerator: hyperline\nRoot-Is-Purelib: false\n"
# The names that the library has on Linux, macOS and Windows, as hyperline/_library.py loads it.
LIBRARY_FILES = "libhyperline.so.1", "libhyperline.1.dylib", "libhyperline.dll", "hyperline.dll"
SOURCES = ("CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "core", "docs/python.md",
           "plugin/python", "tools/wheels/backend.py")
NEEDS = """\
Hyperline's library did not build. It needs a C compiler, pkg-config, and the headers of GEOS, zstd and zlib:
  Debian, Ubuntu:  apt install gcc cmake pkg-config libgeos-dev libzstd-dev zlib1g-dev
  conda:           conda install -c conda-forge c-compiler cmake make pkg-config geos zstd zlib
  macOS:           brew install cmake pkg-config geos zstd"""


def metadata() -> bytes:
    return METADATA.encode() + (ROOT / "docs/python.md").read_bytes()


def files_in(path: Path) -> list[Path]:
    found = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [file for file in found if file.is_file() and "__pycache__" not in file.parts]


def compile_library(folder: Path, options: Sequence[str] = ()) -> Path:
    """Gives the file."""
    subprocess.run(["cmake", "-S", ROOT, "-B", folder, "--log-level=WARNING", "-DHYPERLINE_WHEEL=ON",
                    "-DHYPERLINE_PLUGIN=OFF", "-DHYPERLINE_TESTS=OFF", *options], check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
    subprocess.run(["cmake", "--build", folder, "--config", "Release", "--target", "hyperline", "--parallel",
                    jobs],
                   check=True)
    return next(file for name in LIBRARY_FILES for file in (folder / name, folder / "Release" / name)
                if file.exists())


def record_of(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def write_wheel(folder: Path, platform: str, libraries: Sequence[Path], licences: Mapping[str, Path]) -> Path:
    """`platform` is one tag, or several with dots between them. The same files give the same bytes."""
    about = f"{NAME}.dist-info"
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in platform.split("."))
    own = {"LICENSE": ROOT / "LICENSE", "font-credits.txt": ROOT / "core/plot/font/font-credits.txt"}
    contents = {
        **{file.relative_to(PACKAGE.parent).as_posix(): file.read_bytes() for file in files_in(PACKAGE)},
        **{f"hyperline/libraries/{file.name}": file.read_bytes() for file in libraries},
        **{f"{about}/licenses/{name}": file.read_bytes() for name, file in {**own, **licences}.items()},
        f"{about}/METADATA": metadata(),
        f"{about}/WHEEL": (WHEEL + tags).encode(),
    }
    record = "".join(record_of(name, data) for name, data in contents.items())
    contents[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()
    wheel = folder / f"{NAME}-py3-none-{platform}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/libraries/" in name else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    return [] if shutil.which("cmake") else ["cmake>=3.24"]


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        try:
            library = compile_library(Path(folder))
        except (OSError, subprocess.CalledProcessError):
            raise SystemExit(NEEDS) from None
        platform = re.sub(r"[-.]", "_", sysconfig.get_platform())
        return write_wheel(Path(wheel_directory), platform, [library], {}).name


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    contents = {file.relative_to(ROOT).as_posix(): file.read_bytes()
                for source in SOURCES for file in files_in(ROOT / source)}
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for name, data in {**contents, "PKG-INFO": metadata()}.items():
            entry = tarfile.TarInfo(f"{NAME}/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return f"{NAME}.tar.gz"
