"""Gathers what a library links into one folder, and finds the oldest systems that they all run on."""
import re
import shutil
import subprocess
from pathlib import Path
from typing import Sequence

# What every manylinux system has, of the libraries that Hyperline's might link.
ON_EVERY_LINUX = re.compile(r"lib(c|m|dl|pthread|rt|gcc_s|stdc\+\+)\.so|ld-linux")
# The first manylinux tag, by its minor version of glibc, whose systems have each minor version of
# GLIBCXX_3.4. These are CentOS 7, Debian 9, AlmaLinux 8, Ubuntu 20.04, AlmaLinux 9, and Ubuntu 22.04 and
# 24.04.
TAG_BY_CXX_RUNTIME = {19: 17, 22: 24, 24: 28, 28: 31, 29: 34, 30: 35, 33: 39}
ON_EVERY_WINDOWS = re.compile(r"(?i)(kernel32|advapi32|msvcrt|api-ms-win-[\w-]+)\.dll")


def printed(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True).stdout


def found_in(folders: Sequence[Path], name: str) -> Path:
    for folder in folders:
        if (folder / name).exists():
            return folder / name
    raise SystemExit(f"the wheel needs {name}, which is not in {' or '.join(map(str, folders))}")


def bundle_for_linux(library: Path, name: str, sources: Sequence[Path], folder: Path) -> None:
    """Each linked library gets a name of Hyperline's own, so that it is never taken for Shapely's GEOS."""
    copy = folder / name
    shutil.copyfile(library, copy)
    for needed in printed("patchelf", "--print-needed", copy).split():
        if not ON_EVERY_LINUX.match(needed):
            own_name = needed.replace(".so", "-hyperline.so", 1)
            bundle_for_linux(found_in(sources, needed), own_name, sources, folder)
            printed("patchelf", "--replace-needed", needed, own_name, copy)
    printed("patchelf", "--set-soname", name, copy)
    printed("patchelf", "--set-rpath", "$ORIGIN", copy)


def manylinux_tag(libraries: Sequence[Path], machine: str) -> str:
    versions = "".join(printed("readelf", "--version-info", "--wide", file) for file in libraries)
    cxx = max(map(int, re.findall(r"Name: GLIBCXX_3\.4\.(\d+)", versions)), default=0)
    minor = max(*map(int, re.findall(r"Name: GLIBC_2\.(\d+)", versions)),
                min(tag for runtime, tag in TAG_BY_CXX_RUNTIME.items() if runtime >= cxx))
    # pip before 20.3 knows only the second spelling.
    return f"manylinux_2_{minor}_{machine}" + (f".manylinux2014_{machine}" if minor == 17 else "")


def bundle_for_windows(library: Path, sources: Sequence[Path], folder: Path) -> None:
    shutil.copyfile(library, folder / library.name)
    for needed in re.findall(r"DLL Name: (\S+)", printed("x86_64-w64-mingw32-objdump", "-p", library)):
        if not ON_EVERY_WINDOWS.fullmatch(needed):
            bundle_for_windows(found_in(sources, needed), sources, folder)
