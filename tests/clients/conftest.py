import os
import sys

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def qgis(tmp_path_factory):
    from qgis.core import QgsApplication
    application = QgsApplication([], True, str(tmp_path_factory.mktemp("profile")))
    application.initQgis()
    # Python's garbage collector must not destroy it while layers live.
    pytest.qgis_application = application
    return application


@pytest.fixture(scope="session")
def provider(qgis):
    """Loads the plugin as qgis_process does."""
    import hyperline_qgis
    sys.path.append(qgis.pkgDataPath() + "/python/plugins")
    pytest.qgis_plugin = hyperline_qgis.classFactory(None)
    pytest.qgis_plugin.initProcessing()
    return qgis.processingRegistry().providerById("hyperline")


@pytest.fixture(scope="session")
def window():
    """One Chromium serves all the tests, since it is slow to start."""
    from browsing import chromium
    with chromium() as started:
        yield started


@pytest.fixture
def browser(window):
    """No test may leave a script error, a failed request or a breach of the page's policy."""
    yield window
    window.get("about:blank")
    window.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert [entry["message"] for entry in window.get_log("browser") if entry["level"] == "SEVERE"] == []
