"""How contours look when they load."""
from qgis.core import (QgsCategorizedSymbolRenderer, QgsFillSymbol, QgsGradientColorRamp, QgsGradientStop,
                       QgsLabeling, QgsLineSymbol, QgsPalLayerSettings, QgsRendererCategory,
                       QgsRuleBasedLabeling, QgsRuleBasedRenderer, QgsTextFormat, QgsVectorLayer)
from qgis.PyQt.QtGui import QColor

# The brown of topographic maps, and the usual tints from lowland to summit.
INK = "#a0522d"
LOW, MIDDLE, HIGH = "#8fbf8a", "#f3e9b5", "#a8714a"
# In millimetres. An index line is told at a glance when it is well over twice as wide.
INDEX_WIDTH, OTHER_WIDTH, HALO_WIDTH, LABEL_SPACING = 0.4, 0.15, 0.7, 120
LABEL_POINTS = 8
# A shapefile keeps a boolean as a number.
IS_INDEX = '"is_index" = true OR "is_index" = 1'


def line_renderer() -> QgsRuleBasedRenderer:
    root = QgsRuleBasedRenderer.Rule(None)
    for label, width, condition in ("Index", INDEX_WIDTH, IS_INDEX), ("Intermediate", OTHER_WIDTH, "ELSE"):
        symbol = QgsLineSymbol.createSimple({"color": INK, "width": str(width), "joinstyle": "round"})
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, filterExp=condition, label=label))
    return QgsRuleBasedRenderer(root)


def labels(only_index: bool) -> QgsRuleBasedLabeling:
    text = QgsTextFormat()
    text.setSize(LABEL_POINTS)
    text.setColor(QColor(INK))
    text.buffer().setEnabled(True)
    text.buffer().setSize(HALO_WIDTH)
    settings = QgsPalLayerSettings()
    settings.setFormat(text)
    # Rounding hides the last bits of a level such as 3 × 0.1.
    settings.fieldName, settings.isExpression = 'round("elev", 9)', True
    settings.placement, settings.repeatDistance = QgsPalLayerSettings.Placement.Line, LABEL_SPACING
    settings.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlag.OnLine)
    root = QgsRuleBasedLabeling.Rule(None)
    root.appendChild(QgsRuleBasedLabeling.Rule(settings, filterExp=IS_INDEX if only_index else ""))
    return QgsRuleBasedLabeling(root)


def band_renderer(layer: QgsVectorLayer) -> QgsCategorizedSymbolRenderer:
    fill = QgsFillSymbol.createSimple({"outline_style": "no"})
    levels = sorted(layer.uniqueValues(layer.fields().lookupField("elev_min")))
    renderer = QgsCategorizedSymbolRenderer(
        "elev_min", [QgsRendererCategory(level, fill.clone(), f"from {level:.9g}") for level in levels])
    renderer.updateColorRamp(
        QgsGradientColorRamp(QColor(LOW), QColor(HIGH), stops=[QgsGradientStop(0.5, QColor(MIDDLE))]))
    return renderer


def style_contours(layer: QgsVectorLayer) -> None:
    index = layer.fields().lookupField("is_index")
    if index < 0:
        layer.setRenderer(band_renderer(layer))
        return
    layer.setRenderer(line_renderer())
    layer.setLabeling(labels(only_index=any(layer.uniqueValues(index))))
    layer.setLabelsEnabled(True)
