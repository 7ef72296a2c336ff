"""What the tools make of ogr2ogr's messages, and what the plugin needs of its platform."""
import configparser
import re

import pytest

from hyperline_qgis.ogr2ogr import Listener
from support import ROOT
from toolbox import Log

PLUGIN = ROOT / "plugin/qgis/hyperline_qgis"
DRIVERS = "Unable to open datasource `a' with the following drivers.\r\n  -> `HPK'\r\n  -> `MEM'\r\n"


@pytest.mark.parametrize("printed, cause", [
    ("ERROR 1: the cause\nFAILURE:\n" + DRIVERS, "the cause"),
    ("ERROR 1: the cause\nERROR 1: " + DRIVERS, "the cause"),
    ("ERROR 1: " + DRIVERS, "Unable to open datasource `a'."),
    ("", "ogr2ogr ended with the status 1, and gave no reason."),
])
def test_the_cause_is_never_buried_under_the_list_of_drivers(printed, cause):
    log = Log()
    listener = Listener(log)
    listener.on_messages(printed.encode())
    assert listener.cause(1) == cause and not log.notes


def test_the_plugin_is_fit_for_qgis_4_and_for_windows():
    metadata = configparser.ConfigParser()
    metadata.read(PLUGIN / "metadata.txt")
    assert metadata["general"]["qgisMaximumVersion"] == "4.99"
    assert (PLUGIN / "LICENSE").read_text() == (ROOT / "LICENSE").read_text()
    only_unix = re.compile(r"\b(selectors?|fcntl|resource|pwd|sched_\w+|chown|fork|SIGKILL)\b|\.so\b|/tmp")
    assert not [word for file in PLUGIN.glob("*.py") for word in only_unix.findall(file.read_text())]
