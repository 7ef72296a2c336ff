# Made from the option tables by ./run docs. Do not edit it.
from typing import Any, Mapping, Sequence

from ._files import FileName
from ._interrupts import Progress
from ._keywords import Text
from ._linework import Lengths
from ._contours import Band as Band
from ._contours import Contour as Contour
from ._errors import Error as Error
from ._contours import MarkedContour as MarkedContour
from ._errors import Note as Note
from ._linework import unpack as unpack

__version__: str


def contour(
    heights: Any = None,
    *,
    transform: Any = None,
    nodata: float | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    crs: Any = None,
    breaklines: Any = None,
    boundary: Any = None,
    depressions: bool = False,
    progress: Progress = None,
    interval: float | None = None,
    base: float | None = None,
    levels: Text | None = None,
    exponent: float | None = None,
    index_every: int | None = None,
    output: str | None = None,
    outer_bands: bool | None = None,
    with_z: bool | None = None,
    tolerance: Text | None = None,
    scale: Text | None = None,
    paper_tolerance: Text | None = None,
    window: Text | None = None,
    cells: Text | None = None,
    max_edge: Text | None = None,
    smoothing: float | None = None,
    fit: str | None = None,
    z_tolerance: float | None = None,
    safe_side: str | None = None,
    edge: str | None = None,
    quadratic: Text | None = None,
    num_threads: Text | None = None,
) -> list[Any]:
    """Gives a Contour for each line, or with `depressions` a MarkedContour; or a Band for each polygon.

    The heights are a grid, rows of x, y and z, a table with named columns, an xarray DataArray, geometries
    with Z or a z_field, or nothing beside quadratic=.

    transform: Where a bare grid lies, as GDAL's six numbers or an Affine. Without one, x is the column and y
        is the row, and an array of 3 columns is points.
    nodata: A height that stands for none.
    x_field: The column or coordinate of x, where it has no usual name.
    y_field: The same for y.
    z_field: The column of heights.
    breaklines: Lines that the surface runs straight along, and may crease at.
    boundary: Polygons that the results are clipped to.
    depressions: Mark the closed lines that run round a hollow.
    interval: The step between levels, in the heights' units. The default is a round one that gives
        about 20.
    base: The level that the steps count from. The default is 0.
    levels: A list of levels, such as 100/200/500. With interval, they are added to its levels.
    exponent: Levels at the powers of this number: 2 gives 1, 2, 4, 8 and so on.
    index_every: Set is_index on one level in this many; 0 for none. The default is 5.
    output: One of lines, bands, triangles. Lines at the levels, the polygons between them, or the mesh
        between scattered points. The default is lines.
    outer_bands: NO gives only the bands between levels, and none below or above them. The default is
        True.
    with_z: Add Z: a line's level, or a band's elev_min. The default is False.
    tolerance: How far the output may lie from the true curve. The default is a twentieth of a raster's
        cell, or a fiftieth of the spacing of points.
    scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
        scale.
    paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm.
    window: Contour only xmin/ymin/xmax/ymax, in the source's coordinates.
    cells: Give only the segments that start in these cells of a raster, uncut: first column/first
        row/end column/end row. The pieces of neighbouring blocks join into the whole raster's lines.
    max_edge: Between scattered points, leave blank each triangle with a longer side.
    smoothing: Pass near noisy points: up to 1, the share of the way to a fit of their neighbours that
        heights move; beyond it, a wider fit. The default is 0.
    fit: One of local, plane, quadratic, cubic, quartic, linear. LOCAL is a smooth surface through the
        heights, and LINEAR one of flat triangles. The others are least-squares trends. The default is
        local.
    z_tolerance: Let the surface pass this far from each height, to be smoother. 0.5 takes the steps out
        of a raster of whole metres.
    safe_side: One of none, high, low. HIGH never shows ground lower than it was measured, as a chart
        needs. LOW is the reverse, for depths that are positive. The default is none.
    edge: One of centres, extend. Stop at the centres of a raster's outer cells, or carry on to its edge
        and to the edge of its holes. The default is centres.
    quadratic: a/b/c/d/e/f: contour a*x*x + b*x*y + c*y*y + d*x + e*y + f inside window, with no source.
    num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
        not depend on it.
    crs: What the coordinates mean: an EPSG code, a CRS object, or text that PROJ reads. Lengths with
        units need it, unless the data has its own.
    progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
        that is not known; an exception from it cancels the job.
    """


def convert(
    source: FileName,
    destination: FileName,
    *,
    format: str | None = None,
    arguments: Sequence[str] = (),
    progress: Progress = None,
    tolerance: Text | None = None,
    scale: Text | None = None,
    paper_tolerance: Text | None = None,
    legible: bool | None = None,
    min_size: Text | None = None,
    min_width: Text | None = None,
    smooth: str | None = None,
    corner_angle: float | None = None,
    keep_area: bool | None = None,
    keep_features: bool | None = None,
    keep_vertices: bool | None = None,
    vertices: Text | None = None,
    z_tolerance: Text | float | None = None,
    m_tolerance: float | None = None,
    topology: str | bool | None = None,
    snap: Text | None = None,
    lock: Text | None = None,
    num_threads: Text | None = None,
    method: str | None = None,
    mode: str | None = None,
    divisions: int | None = None,
    max_deviation: Text | None = None,
    start_direction: float | None = None,
    end_direction: float | None = None,
    fair: Text | None = None,
    fair_move: str | None = None,
    fair_fraction: float | None = None,
    fair_passes: int | None = None,
    fair_stop: float | None = None,
    offset: Text | None = None,
    offset_by_m: bool | None = None,
    interval: float | None = None,
    base: float | None = None,
    levels: Text | None = None,
    exponent: float | None = None,
    index_every: int | None = None,
    output: str | None = None,
    outer_bands: bool | None = None,
    with_z: bool | None = None,
    window: Text | None = None,
    cells: Text | None = None,
    max_edge: Text | None = None,
    smoothing: float | None = None,
    fit: str | None = None,
    safe_side: str | None = None,
    edge: str | None = None,
    quadratic: Text | None = None,
    effort: str | None = None,
    paper: Text | None = None,
    orientation: str | None = None,
    margin: Text | None = None,
    extent: Text | None = None,
    crs: Text | None = None,
    frame: bool | None = None,
    grid: Text | bool | None = None,
    graticule: Text | bool | None = None,
    title: Text | None = None,
    scale_bar: bool | None = None,
    scale_bar_unit: str | None = None,
    legend: bool | None = None,
    north_arrow: bool | None = None,
    credit: Text | None = None,
    tiles: bool | None = None,
    split: str | bool | None = None,
    axes: bool | None = None,
    x_title: Text | None = None,
    y_title: Text | None = None,
    frame_pen: int | None = None,
    optimize: bool | None = None,
    pen_width: Text | None = None,
    pens: int | None = None,
    pen_colors: Text | None = None,
    device: str | None = None,
    unit: Text | None = None,
    limits: Text | None = None,
    origin: Text | None = None,
    show_travel: bool | None = None,
    feed: float | None = None,
    travel_feed: float | None = None,
    acceleration: float | None = None,
    pen_lift: str | None = None,
    z_up: float | None = None,
    z_down: float | None = None,
    plunge_feed: float | None = None,
    servo_down: float | None = None,
    servo_up: float | None = None,
    dwell: float | None = None,
    gcode_header: Text | None = None,
    gcode_footer: Text | None = None,
    gcode_pen_up: Text | None = None,
    gcode_pen_down: Text | None = None,
    gcode_pen_change: Text | None = None,
    pen_field: str | None = None,
    label_field: str | None = None,
    label_priority_field: str | None = None,
    rank_field: str | None = None,
    styles: bool | None = None,
    pen: int | None = None,
    color: Text | None = None,
    dash: Text | None = None,
    width: Text | None = None,
    ranks: Text | None = None,
    outline: bool | None = None,
    marker: str | None = None,
    marker_size: Text | None = None,
    hatch: str | bool | None = None,
    hatch_angle: float | None = None,
    hatch_spacing: Text | None = None,
    hatch_pen: int | None = None,
    hatch_color: Text | None = None,
    hatch_join: bool | None = None,
    mask: bool | None = None,
    depression_ticks: bool | None = None,
    label_size: Text | None = None,
    label_min_size: Text | None = None,
    label_place: str | None = None,
    label_rank: int | None = None,
    label_uphill: bool | None = None,
    label_decimals: float | None = None,
    label_spacing: Text | None = None,
    label_angle: float | None = None,
    label_anchor: int | None = None,
    label_dx: Text | None = None,
    label_dy: Text | None = None,
    label_stretch: float | None = None,
    label_pen: int | None = None,
    label_color: Text | None = None,
    legend_text: Text | None = None,
    **options: Any,
) -> None:
    """Does what ogr2ogr does, and raises Error for any failure. A file is replaced only by a whole one.

    It needs GDAL's bindings and Hyperline's GDAL plugin. Each keyword goes to the source's prefix if that has
    such an option, and else to the output, whose format may have more options than are listed here.

    format: GDAL's name for the output's format. The default follows the extension.
    arguments: Further words for ogr2ogr, such as ["-where", "elev > 500"].
    progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
        that is not known; an exception from it cancels the job.

    The drivers' options: tolerance, scale, paper_tolerance, legible, min_size, min_width, smooth,
        corner_angle, keep_area, keep_features, keep_vertices, vertices, z_tolerance, m_tolerance,
        topology, snap, lock, num_threads, method, mode, divisions, max_deviation, start_direction,
        end_direction, fair, fair_move, fair_fraction, fair_passes, fair_stop, offset, offset_by_m,
        interval, base, levels, exponent, index_every, output, outer_bands, with_z, window, cells,
        max_edge, smoothing, fit, safe_side, edge, quadratic, effort, paper, orientation, margin,
        extent, crs, frame, grid, graticule, title, scale_bar, scale_bar_unit, legend, north_arrow,
        credit, tiles, split, axes, x_title, y_title, frame_pen, optimize, pen_width, pens, pen_colors,
        device, unit, limits, origin, show_travel, feed, travel_feed, acceleration, pen_lift, z_up,
        z_down, plunge_feed, servo_down, servo_up, dwell, gcode_header, gcode_footer, gcode_pen_up,
        gcode_pen_down, gcode_pen_change, pen_field, label_field, label_priority_field, rank_field,
        styles, pen, color, dash, width, ranks, outline, marker, marker_size, hatch, hatch_angle,
        hatch_spacing, hatch_pen, hatch_color, hatch_join, mask, depression_ticks, label_size,
        label_min_size, label_place, label_rank, label_uphill, label_decimals, label_spacing,
        label_angle, label_anchor, label_dx, label_dy, label_stretch, label_pen, label_color,
        legend_text
    """


def generalize(
    linework: Any,
    tolerance: Lengths = None,
    *,
    crs: Any = None,
    progress: Progress = None,
    scale: Text | None = None,
    paper_tolerance: Text | None = None,
    legible: bool | None = None,
    min_size: Text | None = None,
    min_width: Text | None = None,
    smooth: str | None = None,
    corner_angle: float | None = None,
    keep_area: bool | None = None,
    keep_features: bool | None = None,
    keep_vertices: bool | None = None,
    vertices: Text | None = None,
    z_tolerance: Text | None = None,
    m_tolerance: float | None = None,
    topology: str | bool | None = None,
    snap: Text | None = None,
    lock: Text | None = None,
    num_threads: Text | None = None,
) -> Any:
    """Redraws linework with few vertices, within the tolerance or scale=. Lengths with units need a crs.

    tolerance: How far the result may lie from the source, such as 500m. This, scale or vertices is
        needed.
    scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
        scale.
    paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm.
    legible: With scale, the one switch for a good map: min_size=0.5mm, min_width=0.2mm and
        smooth=RELAX, unless they are given. The default is False.
    min_size: Leave out lines, polygons and holes whose extent has a shorter diagonal: 500m on the
        ground, or 0.5mm on paper with scale. A link in a network stays, and a member of a coverage goes
        to a neighbour.
    min_width: Take out inlets, spits and hairpins that are narrower than this, on the ground or on
        paper.
    smooth: One of none, akima, akima_1970, makima, spline, french, relax. End with a curve, inside the
        same tolerance. RELAX is the smoothest. The others pass through the vertices of a result at half
        the tolerance.
    corner_angle: With smooth, keep a vertex sharp where the line turns by more degrees than this. The
        default is 80.
    keep_area: Keep the area of every polygon, which takes a few more vertices. The default is False.
    keep_features: With min_size, keep the largest part of every feature. The default is False.
    keep_vertices: Use only the source's own vertices, which takes more of them. The default is False.
    vertices: In place of a tolerance, find the one that leaves this many vertices: 20000, or 10% of the
        source's.
    z_tolerance: Also keep the vertices that Z needs to stay this close.
    m_tolerance: The same for M, in its own units.
    topology: One of yes, map, self, no. YES keeps each layer's topology, and MAP keeps it across
        layers. SELF keeps each feature valid, and NO nothing; those two stream in constant memory. The
        default is True.
    snap: Weld borders that are this close into one, such as 1m, or 0 for none. AUTO is a fiftieth of
        the tolerance, between features that already meet. The default is auto.
    lock: OUTLINE leaves a coverage's outer edge as it is. xmin/ymin/xmax/ymax keeps what is on that box
        on it, and the rest inside.
    num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
        not depend on it.
    crs: What the coordinates mean: an EPSG code, a CRS object, or text that PROJ reads. Lengths with
        units need it, unless the data has its own.
    progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
        that is not known; an exception from it cancels the job.
    """


def pack(
    linework: Any,
    tolerance: Lengths = None,
    *,
    crs: Any = None,
    progress: Progress = None,
    scale: Text | None = None,
    paper_tolerance: Text | None = None,
    z_tolerance: Text | None = None,
    m_tolerance: float | None = None,
    method: str | None = None,
    effort: str | None = None,
    topology: str | bool | None = None,
    snap: Text | None = None,
    lock: Text | None = None,
    num_threads: Text | None = None,
) -> bytes:
    """Packs linework so that what unpack gives back is within the tolerance of it.

    A map comes back as one list, with its layers in order.

    tolerance: How far the packed lines may lie from the source, such as 10m. The default is 1cm, or
        1e-7 units with no CRS.
    scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
        scale.
    paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm.
    z_tolerance: The same for Z; 0 keeps it exactly. The default is the tolerance.
    m_tolerance: The same for M, in its own units; 0 keeps it exactly. The default is 0.001.
    method: One of family, classic. A family of hyperbolas, or the single published one. The default is
        family.
    effort: One of fast, default, best. How hard to search for a smaller result. The default is default.
    topology: One of yes, map, self, no. YES keeps each layer's topology, and MAP keeps it across
        layers. SELF keeps each feature valid, and NO nothing; those two stream in constant memory. The
        default is True.
    snap: Weld borders that are this close into one, such as 1m, or 0 for none. AUTO is a fiftieth of
        the tolerance, between features that already meet. The default is auto.
    lock: OUTLINE leaves a coverage's outer edge as it is. xmin/ymin/xmax/ymax keeps what is on that box
        on it, and the rest inside.
    num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
        not depend on it.
    crs: What the coordinates mean: an EPSG code, a CRS object, or text that PROJ reads. Lengths with
        units need it, unless the data has its own.
    progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
        that is not known; an exception from it cancels the job.
    """


def smooth(
    linework: Any,
    tolerance: Lengths = None,
    *,
    crs: Any = None,
    progress: Progress = None,
    method: str | None = None,
    mode: str | None = None,
    scale: Text | None = None,
    paper_tolerance: Text | None = None,
    divisions: int | None = None,
    max_deviation: Text | None = None,
    corner_angle: float | None = None,
    start_direction: float | None = None,
    end_direction: float | None = None,
    fair: Text | None = None,
    fair_move: str | None = None,
    fair_fraction: float | None = None,
    fair_passes: int | None = None,
    fair_stop: float | None = None,
    offset: Text | None = None,
    offset_by_m: bool | None = None,
    topology: str | bool | None = None,
    snap: Text | None = None,
    lock: Text | None = None,
    num_threads: Text | None = None,
) -> Any:
    """Draws curves. An array that an offset cuts in pieces gives a list of arrays.

    fair_move= may have a move for each vertex. With max_deviation=, that is what items may have of their own.

    method: One of akima, akima_1970, makima, spline, french, relax. How the direction at each vertex is
        chosen. RELAX passes through none: it is the smoothest curve within max_deviation. The default
        is akima.
    mode: One of parametric, y_of_x, x_of_y. A curve in the plane, or the graph of a function. The
        default is parametric.
    tolerance: How far the output may lie from the true curve. With neither this, scale nor divisions, a
        step is a tenth of the radius of curvature.
    scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
        scale.
    paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm.
    divisions: Cut each interval into this many steps.
    max_deviation: How far the result may lie from the source, both ways, fairing included.
    corner_angle: Keep a vertex sharp where the line turns by more degrees than this. The default is 80,
        or 180, which keeps none, for functions and for curves through points.
    start_direction: The direction at the start of each open line, in degrees anticlockwise from +x.
    end_direction: The same at its end.
    fair: Remove jitter first, moving no vertex farther than this.
    fair_move: One of normal, x, y, radial, none. Move square to the line, along an axis, along the
        radius from the origin, or not at all. The default is normal.
    fair_fraction: The share of the way to its neighbours' curve that a vertex moves in one pass. The
        default is 0.5.
    fair_passes: The most passes. The default is 100.
    fair_stop: Stop once a pass changes the strain energy by less than this fraction; 0 runs every pass.
        The default is 0.001.
    offset: Give the path at this distance to the left of the curve; negative is to the right.
    offset_by_m: Add each vertex's M value to the offset. The default is False.
    topology: One of yes, map, self, no. YES keeps each layer's topology, and MAP keeps it across
        layers. SELF keeps each feature valid, and NO nothing; those two stream in constant memory. The
        default is True.
    snap: Weld borders that are this close into one, such as 1m, or 0 for none. AUTO is a fiftieth of
        the tolerance, between features that already meet. The default is auto.
    lock: OUTLINE leaves a coverage's outer edge as it is. xmin/ymin/xmax/ymax keeps what is on that box
        on it, and the rest inside.
    num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
        not depend on it.
    crs: What the coordinates mean: an EPSG code, a CRS object, or text that PROJ reads. Lengths with
        units need it, unless the data has its own.
    progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
        that is not known; an exception from it cancels the job.
    """
