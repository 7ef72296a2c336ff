"""Shows an .hpk file in the browser, beside its source; or generalizes any other file as you watch."""
import argparse
import signal
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from .generalizing import Generalizer
from .serving import Server
from .source import Source, open_vector


def start(file: str | None, original: str | None, generalize: bool, port: int) -> Server:
    packed, source, generalizer = None, None, None
    if file and (generalize or open_vector(file).GetDriver().ShortName != "HPK"):
        if original and generalize:
            raise RuntimeError("--generalize takes one file")
        if original:
            raise RuntimeError(f"{file} is not an .hpk file; that comes first, and its source second")
        generalizer = Generalizer(file)
    elif file:
        packed = Path(file)
        if not packed.is_file():
            raise RuntimeError(f"{packed} is not a local file")
        source = Source(original, file) if original else None
    try:
        return Server(port, packed, source, generalizer)
    except (OSError, OverflowError) as failure:
        raise RuntimeError(f"cannot listen on port {port}: {failure}") from None


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run view", description=__doc__)
    parser.add_argument("file", nargs="?", help="an .hpk file to look at, or any other that GDAL reads to "
                        "generalize; without one, drop an .hpk file on the page")
    parser.add_argument("source", nargs="?", help="what the .hpk file was packed from, in any format")
    parser.add_argument("--generalize", action="store_true", help="generalize even an .hpk file")
    parser.add_argument("--port", type=int, default=0, help="the default is any that is free")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    arguments = parser.parse_args()
    if arguments.generalize and not arguments.file:
        parser.error("--generalize needs a file")
    try:
        server = start(arguments.file, arguments.source, arguments.generalize, arguments.port)
    except (OSError, RuntimeError) as failure:
        raise SystemExit(f"./run view: {failure}") from None
    # However it is told to end, it stops its job and removes its results.
    for ending in signal.SIGTERM, signal.SIGHUP:
        signal.signal(ending, signal.default_int_handler)
    with server, suppress(KeyboardInterrupt):
        print(f"The viewer is at {server.address} until Ctrl-C.", flush=True)
        if not arguments.no_browser:
            # With some browsers, this waits until the window is closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()


if __name__ == "__main__":
    main()
