"""The provider's forms, and the ways to its tools: dialogs, models, qgis_process and the layers' menu."""
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import gdal
from qgis.core import (QgsProcessingContext, QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
                       QgsProcessingModelChildParameterSource, QgsProcessingModelOutput,
                       QgsProcessingModelParameter, QgsProcessingParameterRasterLayer, QgsProject,
                       QgsRasterLayer, QgsVectorLayer)

from support import DEM, EUROPE, ROOT, features, metadata, ogr2ogr

ADVANCED = QgsProcessingParameterRasterLayer.FlagAdvanced
# Debian 12's script of the plain name gives this program an option that it refuses.
PROGRAMS = os.path.dirname(sys.executable)
QGIS_PROCESS = shutil.which("qgis_process.bin", path=PROGRAMS) or f"{PROGRAMS}/qgis_process"
LISTS = {
    "generalize": ("GENERALIZE", "DMD_OPENOPTIONLIST"),
    "generalizemap": ("GENERALIZE", "DMD_OPENOPTIONLIST"),
    "smooth": ("SMOOTH", "DMD_OPENOPTIONLIST"),
    "contour": ("CONTOUR", "DMD_OPENOPTIONLIST"),
    "pack": ("HPK", "DS_LAYER_CREATIONOPTIONLIST"),
    "plot": ("PLOT", "DMD_CREATIONOPTIONLIST", "DS_LAYER_CREATIONOPTIONLIST"),
}
LEFT_OUT = {"generalizemap": ["TOPOLOGY", "LAYERS"], "contour": ["CAD", "LABEL_SIZE", "LABEL_DECIMALS"]}


@pytest.mark.parametrize("name", LISTS)
def test_a_form_has_each_option_of_its_driver_and_few_in_front(provider, name):
    tool, (driver, *kinds) = provider.algorithm(name), LISTS[name]
    keys = [node.get("name") for kind in kinds
            for node in ElementTree.fromstring(gdal.GetDriverByName(driver).GetMetadataItem(kind))]
    left_out = ["PROGRESS", *LEFT_OUT.get(name, [])]
    wanted = [key.replace("OUTPUT", "OUTPUT_TYPE") for key in keys if "*" not in key and key not in left_out]
    assert len(set(wanted)) == len(wanted) and all(tool.parameterDefinition(key).help() for key in wanted)
    front = [key for key in wanted if not tool.parameterDefinition(key).flags() & ADVANCED]
    assert "SCALE" in front and "NUM_THREADS" not in front and len(front) < 10
    assert tool.parameterDefinition("NUM_THREADS").description() == "Running the job: num threads"


def test_a_new_option_of_a_driver_is_in_its_form(provider):
    driver = gdal.GetDriverByName("PLOT")
    listed = driver.GetMetadataItem("DMD_CREATIONOPTIONLIST")
    added = '<Option name="INK_COLOR" type="string-select" description="Ink."><Value>RED</Value></Option></'
    driver.SetMetadataItem("DMD_CREATIONOPTIONLIST", added.join(listed.rsplit("</", 1)))
    try:
        tool = provider.algorithm("plot").create()
    finally:
        driver.SetMetadataItem("DMD_CREATIONOPTIONLIST", listed)
    parameter = tool.parameterDefinition("INK_COLOR")
    assert (parameter.description(), parameter.options()) == ("Other: ink color", ["RED"])


@pytest.fixture
def iface(provider, monkeypatch):
    """Stands in for the main window."""
    import processing.gui.AlgorithmDialog
    import processing.gui.ParametersPanel
    import processing.tools.dataobjects
    from qgis.gui import QgsMapCanvas
    from qgis.PyQt.QtWidgets import QMainWindow
    from unittest.mock import Mock
    iface = Mock(**{"mainWindow.return_value": QMainWindow(), "mapCanvas.return_value": QgsMapCanvas(),
                    "browserModel.return_value": None})
    QgsProject.instance().addMapLayer(QgsRasterLayer(str(DEM), "heights"))
    iface.activeLayer.return_value = QgsProject.instance().addMapLayer(QgsVectorLayer(str(EUROPE), "europe"))
    for module in "gui.AlgorithmDialog", "gui.ParametersPanel", "tools.dataobjects", "tools.general":
        monkeypatch.setattr(f"processing.{module}.iface", iface)
    assert processing
    yield iface
    QgsProject.instance().clear()


@pytest.mark.parametrize("name", LISTS)
def test_an_untouched_dialog_sets_no_option(provider, iface, name):
    import processing
    from hyperline_qgis.layers import Scratch, Source
    dialog = processing.createAlgorithmDialog(f"hyperline:{name}")
    values, tool, context = dialog.createProcessingParameters(), dialog.algorithm(), QgsProcessingContext()
    context.setProject(QgsProject.instance())
    assert tool.checkParameterValues(values, context) == (True, "")
    assert tool.option_words(values, Source(""), Scratch(Path(), context, None))[1:] == ["PROGRESS=YES"]


def test_the_layers_menu_opens_pack_on_its_layer(iface, monkeypatch):
    import hyperline_qgis
    opened = []
    monkeypatch.setattr("processing.execAlgorithmDialog", lambda *given: opened.append(given))
    plugin = hyperline_qgis.classFactory(iface)
    plugin.provider = pytest.qgis_plugin.provider
    plugin.initGui()
    action = iface.addCustomActionForLayerType.call_args.args[0]
    action.trigger()
    assert action.text() == "Save as HPK…" and opened == [("hyperline:pack", {"INPUT": iface.activeLayer()})]


def save_model(path):
    """Contour, generalize, and then pack and plot. Gives the outputs' names, which vary by release."""
    source = QgsProcessingModelChildParameterSource
    model = QgsProcessingModelAlgorithm("map")
    model.addModelParameter(QgsProcessingParameterRasterLayer("DEM"), QgsProcessingModelParameter("DEM"))
    for name, given, values in [
        ("contour", source.fromModelParameter("DEM"), dict(INTERVAL=200)),
        ("generalize", source.fromChildOutput("contour", "OUTPUT"), dict(TOLERANCE="50m", TOPOLOGY="SELF")),
        ("pack", source.fromChildOutput("generalize", "OUTPUT"), dict(TOLERANCE="5m")),
        ("plot", source.fromChildOutput("pack", "OUTPUT"), dict(LABEL_FIELD="elev")),
    ]:
        child = QgsProcessingModelChildAlgorithm(f"hyperline:{name}")
        child.setChildId(name)
        child.addParameterSources("INPUT", [given])
        for key, value in values.items():
            child.addParameterSources(key, [source.fromStaticValue(value)])
        if name in ("pack", "plot"):
            output = QgsProcessingModelOutput(name, name)
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({name: output})
        model.addChildAlgorithm(child)
    assert model.toFile(path)
    return sorted(parameter.name() for parameter in model.destinationParameterDefinitions())


def qgis_process(*words, **environment):
    """In a profile of its own, with the plugin enabled."""
    settings = Path("profiles/default/QGIS/QGIS3.ini")
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text("[PythonPlugins]\nhyperline_qgis=true\nprocessing=false\n")
    own = dict(QGIS_CUSTOM_CONFIG_PATH=os.getcwd(), QGIS_PLUGINPATH=str(ROOT / "plugin/qgis"), PYTHONPATH="",
               PATH=PROGRAMS + os.pathsep + os.environ["PATH"])
    return subprocess.run([QGIS_PROCESS, *words], env={**os.environ, **own, **environment},
                          capture_output=True, text=True)


def test_qgis_process_runs_a_tool_and_a_model(provider):
    done = qgis_process("run", "hyperline:smooth", "--json", "--", f"INPUT={EUROPE}", "METHOD=MAKIMA",
                        "DIVISIONS=2", "TOPOLOGY=NO", "OUTPUT=a.gpkg")
    assert done.returncode == 0 and json.loads(done.stdout)["results"]["OUTPUT"] == "a.gpkg", done.stderr
    ogr2ogr("b.gpkg", f"SMOOTH:METHOD=MAKIMA,DIVISIONS=2,TOPOLOGY=NO:{EUROPE}")
    assert [f.geometry().WkbSize() for f in features("a.gpkg")] == [
        f.geometry().WkbSize() for f in features("b.gpkg")]
    packed, plotted = save_model("map.model3")
    done = qgis_process("run", "map.model3", "--", f"DEM={DEM}", f"{packed}=a.hpk", f"{plotted}=a.hpgl")
    assert done.returncode == 0 and "pen down" in done.stdout, done.stderr
    assert metadata("a.hpk")["TOLERANCE"] == "5m" and features("a.hpgl")
    assert {feature["elev"] for feature in features("a.hpk")} == {400, 600, 800, 1000}


def test_without_the_gdal_plugin_it_says_how_to_get_it():
    done = qgis_process("run", "hyperline:pack", "--", f"INPUT={EUROPE}", "TOLERANCE=1km", "OUTPUT=a.hpk",
                        GDAL_DRIVER_PATH="disable")
    assert done.returncode != 0 and "./run install" in done.stderr and "Traceback" not in done.stderr
