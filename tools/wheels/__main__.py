"""./run wheels: builds wheels under build/wheels, and tries each in a fresh Python of its platform.

`quick` links the objects of ./run build to this machine's GEOS, and is the one that CI tries.
"""
import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Sequence

import numpy

from .backend import ROOT, build_sdist, compile_library, write_wheel
from .bundling import bundle_for_linux, bundle_for_windows, manylinux_tag

WHEELS, PLATFORMS = ROOT / "build/wheels", ROOT / "build/platforms"
TRIAL = ROOT / "tests/install/wheel.py"
# Nothing may lead a fresh Python to the checkout.
FRESH = {key: value for key, value in os.environ.items()
         if key not in ("PYTHONPATH", "HYPERLINE_BUILD", "GDAL_DRIVER_PATH")}


def run(*command: object, **keywords: Any) -> str:
    """Gives what it prints. Python under wine needs a pipe for each of its streams."""
    done = subprocess.run(list(map(str, command)), input="", capture_output=True, text=True, errors="replace",
                          **keywords)
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return str(done.stdout)


def conda_environment(prefix: Path, *wanted: str, **variables: str) -> None:
    run("bash", "-ec", '. tools/packages.sh; need_conda "$@"', "-", prefix, *wanted, cwd=ROOT,
        env={**FRESH, **variables})


def cross_compiled(platform: str, *options: str) -> Path:
    subprocess.run([ROOT / "tools/platforms/libraries", platform], check=True)
    toolchain = ROOT / f"tools/platforms/{platform}.cmake"
    return compile_library(WHEELS / platform, ["-G", "Ninja", "--toolchain", str(toolchain), *options])


def licences(root: Path, **packages: str) -> dict[str, Path]:
    """Debian's copyright file of each library in a wheel, and the licences that those refer to."""
    common = {name: Path("/usr/share/common-licenses", name) for name in ("LGPL-2.1", "Apache-2.0", "GPL-3")}
    return {**common,
            **{name: root / "usr/share/doc" / package / "copyright" for name, package in packages.items()}}


def linux_wheel(library: Path, sources: Sequence[Path], machine: str, notices: dict[str, Path],
                scratch: Path) -> Path:
    folder = scratch / "libraries"
    folder.mkdir()
    bundle_for_linux(library, "libhyperline.so.1", sources, folder)
    libraries = sorted(folder.iterdir())
    return write_wheel(WHEELS, manylinux_tag(libraries, machine), libraries, notices)


def debian_wheel(library: Path, root: Path, triplet: str, scratch: Path) -> Path:
    notices = licences(root, GEOS="libgeos-c1v5", zstd="libzstd1", zlib="zlib1g")
    return linux_wheel(library, [root / "usr/lib" / triplet, root / "lib" / triplet], triplet.split("-")[0],
                       notices, scratch)


def check_trial(python: Sequence[object], scratch: Path, **variables: str) -> None:
    """The trial has to print what it prints with the checkout's own library."""
    expected = run(sys.executable, TRIAL, cwd=scratch)
    shutil.copy(TRIAL, scratch / "trial.py")
    printed = run(*python, "trial.py", "--installed", cwd=scratch, env={**FRESH, **variables})
    if printed != expected:
        raise SystemExit(f"the results differ. The checkout gives:\n{expected}The wheel gives:\n{printed}")


def pip_install(python: Path, package: object, *options: object) -> None:
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-index", "--force-reinstall",
        "--no-deps", *options, package, env=FRESH)


def try_with_only_numpy(package: object, scratch: Path) -> Path:
    """In a new virtual environment, whose folder of packages it gives."""
    run(sys.executable, "-m", "venv", "--clear", "--without-pip", scratch / "venv")
    packages, = scratch.glob("venv/lib/python*/site-packages")
    (packages / "numpy").symlink_to(Path(numpy.__file__).parent)
    pip_install(scratch / "venv/bin/python", package)
    check_trial([scratch / "venv/bin/python"], scratch)
    return packages


def try_beside_geopandas(packages: Path, scratch: Path) -> None:
    """The accessors' tests compare with the drivers, so they show that pyproj stands in for PROJ exactly."""
    run(sys.executable, "-m", "pytest", ROOT / "tests/drivers/python/test_accessors.py", "--basetemp",
        scratch / "tests", "-o", "pythonpath=tests tests/drivers", cwd=scratch,
        env={**FRESH, "PYTHONPATH": str(packages), "GDAL_DRIVER_PATH": str(ROOT / "build/gdalplugins")})


def quick(scratch: Path) -> Path:
    run("cmake", "--build", ROOT / "build", "--target", "hyperline_for_wheel")
    wheel = debian_wheel(ROOT / "build/core/libhyperline_for_wheel.so", Path("/"),
                         sysconfig.get_config_var("MULTIARCH"), scratch)
    try_beside_geopandas(try_with_only_numpy(wheel, scratch), scratch)
    return wheel


def linux(scratch: Path) -> Path:
    folder = PLATFORMS / "linux"
    library = cross_compiled("linux", "-DCMAKE_SHARED_LINKER_FLAGS=-static-libgcc -Wl,-z,defs")
    notices = {**licences(folder / "root", GEOS="geos", zstd="libzstd"), **licences(Path("/"), zlib="zlib1g")}
    wheel = linux_wheel(library, [folder / "root/usr/lib"], "x86_64", notices, scratch)
    try_beside_geopandas(try_with_only_numpy(wheel, scratch), scratch)
    # The oldest Python that the package allows, on the compiler's own glibc 2.17.
    conda_environment(folder / "python", "python=3.10", "numpy", CONDA_OVERRIDE_GLIBC="2.17")
    pip_install(folder / "python/bin/python", wheel)
    glibc = folder / "compiler/x86_64-conda-linux-gnu/sysroot/lib64"
    old_python = shutil.copy(folder / "python/bin/python3.10", folder / "python/bin/python-on-glibc-2.17")
    run("patchelf", "--set-interpreter", glibc / "ld-linux-x86-64.so.2", old_python)
    check_trial([old_python], scratch, LD_LIBRARY_PATH=str(glibc))
    return wheel


def arm64(scratch: Path) -> Path:
    wheel = debian_wheel(cross_compiled("arm64"), PLATFORMS / "arm64/root", "aarch64-linux-gnu", scratch)
    subprocess.run([ROOT / "tools/platforms/libraries", "arm64-python"], check=True)
    root = PLATFORMS / "arm64-python/root"
    pip_install(Path(sys.executable), wheel, "--target", scratch, "--platform", wheel.stem.split("-")[-1])
    check_trial(["qemu-aarch64", "-L", root, root / "usr/bin/python3"], scratch)
    return wheel


def windows(scratch: Path) -> Path:
    folder = PLATFORMS / "windows"
    (scratch / "libraries").mkdir()
    bundle_for_windows(cross_compiled("windows"), [folder / "root/usr/bin"], scratch / "libraries")
    notices = licences(folder / "root", GEOS="geos", zstd="libzstd")
    notices.update(licences(Path("/"), zlib="libz-mingw-w64-dev", MinGW="mingw-w64-common"))
    wheel = write_wheel(WHEELS, "win_amd64", sorted((scratch / "libraries").iterdir()), notices)
    python = WHEELS / "windows-python"
    conda_environment(python, "--platform", "win-64", "python=3.13", "numpy", CONDA_OVERRIDE_WIN="10")
    pip_install(Path(sys.executable), wheel, "--target", scratch, "--platform", "win_amd64")
    check_trial(["wine", python / "python.exe"], scratch, WINEPREFIX=str(WHEELS / "wine"), WINEDEBUG="-all",
                WINEDLLOVERRIDES="ucrtbase=n,b", WINEPATH=str(python / "Library/bin"), LC_ALL="C.UTF-8")
    return wheel


def source(scratch: Path) -> Path:
    """pip compiles the library, from an archive of the sources and from a git URL."""
    archive = WHEELS / build_sdist(str(WHEELS))
    commit = run("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    for package in archive, f"git+{ROOT.as_uri()}@{commit}":
        try_with_only_numpy(package, scratch)
    return archive


def main() -> None:
    kinds = {kind.__name__: kind for kind in (linux, arm64, windows, source, quick)}
    parser = argparse.ArgumentParser(prog="./run wheels", description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="|".join(kinds), help="the default is all but quick")
    wanted = parser.parse_args().kinds or list(kinds)[:-1]
    for name in set(wanted) - set(kinds):
        parser.error(f"there is no wheel {name}: give {', '.join(kinds)}")
    WHEELS.mkdir(exist_ok=True)
    for name in wanted:
        with TemporaryDirectory() as scratch:
            made = kinds[name](Path(scratch))
        print(f"Built and tried {made.relative_to(ROOT)}, {made.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
