"""What the plugin adds to QGIS: the provider, and an entry in the layers' menu."""
from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMapLayerType, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from .ogr2ogr import what_is_missing
from .tools import TOOLS

ICON = str(Path(__file__).with_name("icon.svg"))


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "hyperline"

    def name(self) -> str:
        return "Hyperline"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def warningMessage(self) -> str:
        return what_is_missing()

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return list(dict.fromkeys([*super().supportedOutputVectorLayerExtensions(), "hpk"]))

    def loadAlgorithms(self) -> None:
        for tool in TOOLS:
            self.addAlgorithm(tool())


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.action: QAction | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        # QGIS's own "Save Features As" offers only the formats that it was compiled with.
        self.action = QAction(QIcon(ICON), "Save as HPK…", self.iface.mainWindow())
        self.action.triggered.connect(self.save_as_hpk)
        self.iface.addCustomActionForLayerType(self.action, "", QgsMapLayerType.VectorLayer, True)
        self.warn_if_missing()

    def warn_if_missing(self) -> bool:
        if missing := what_is_missing():
            self.iface.messageBar().pushMessage("Hyperline", missing, Qgis.MessageLevel.Warning, 0)
        return bool(missing)

    def save_as_hpk(self) -> None:
        import processing
        if not self.warn_if_missing():
            processing.execAlgorithmDialog("hyperline:pack", {"INPUT": self.iface.activeLayer()})

    def unload(self) -> None:
        if self.action is not None:
            self.iface.removeCustomActionForLayerType(self.action)
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = self.action = None
