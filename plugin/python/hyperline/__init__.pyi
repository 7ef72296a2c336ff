# Made from the option tables by ./run docs. Do not edit it.
from typing import Any, Mapping, Sequence

from ._interrupts import Progress
from ._keywords import Text
from ._layers import ForLayers
from ._library import FileName
from ._linework import Lengths
from ._contours import Band as Band
from ._contours import Contour as Contour
from ._errors import Error as Error
from ._contours import MarkedContour as MarkedContour
from ._errors import Note as Note
from ._jobs import Omission as Omission
from ._sheets import Sheet as Sheet
from ._hpk_reading import list_layers as list_layers
from ._hpk_reading import read_file as read_file
from ._linework import unpack as unpack

__version__: str


class Map(dict[str, Any]):
    """GeoDataFrames by name, as the layers of one map: Map(counties=counties, rivers=rivers)."""

    def generalize(
        self,
        tolerance: Lengths = None,
        *,
        crs: Any = None,
        tolerance_field: str | None = None,
        output: str | None = None,
        for_layers: ForLayers = None,
        progress: Progress = None,
        scale: Text | None = None,
        paper_tolerance: Text | None = None,
        legible: bool | None = None,
        theme: str | None = None,
        class_field: str | None = None,
        rank_field: str | None = None,
        min_size: Text | None = None,
        min_area: Text | None = None,
        min_gap: Text | None = None,
        min_width: Text | None = None,
        min_spacing: Text | None = None,
        ranks: Text | None = None,
        square: bool | None = None,
        symbol_width: Text | None = None,
        smooth: str | None = None,
        corner_angle: float | None = None,
        arcs: bool | None = None,
        keep_area: bool | None = None,
        keep_features: bool | None = None,
        keep_vertices: bool | None = None,
        vertices: Text | None = None,
        precision: Text | None = None,
        z_tolerance: Text | None = None,
        m_tolerance: float | None = None,
        topology: str | bool | None = None,
        snap: Text | None = None,
        lock: Text | None = None,
        num_threads: Text | None = None,
    ) -> Map:
        """Gives a copy of each layer, with topology kept across them. A row that goes has no geometry.

        tolerance_field: A GeoDataFrame's column with each row's own tolerance, such as 250 or "2km". A bare
            number is in metres on lon/lat.
        output: "omitted" gives, in place of the result, what was left out: each with the rule, and with what took
            it in.
        tolerance: How far the result may lie from the source, such as 500m. This, scale or vertices is
            needed.
        scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
            scale.
        paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm.
        legible: With scale, the one switch for a good map: min_size=0.5mm, min_width=0.2mm and
            smooth=RELAX, unless they are given. The default is False.
        theme: One of none, cover, roads, rivers, places, buildings. What the layer shows. With scale, it is
            legible=YES and the defaults that suit such features. The default is none.
        class_field: Features with one value in this field are one thing: polygons that touch dissolve, and
            lines that meet end to end join.
        rank_field: The field that says what stays first: the larger number, or the earlier value in ranks.
        min_size: Leave out lines, polygons and holes whose extent has a shorter diagonal: 500m on the
            ground, or 0.5mm on paper with scale. A link in a network stays, and a member of a coverage goes
            to a neighbour.
        min_area: The least area of a polygon: 25ha, 0.5km2 or 500m2 on the ground, or 1mm2 on paper. A
            smaller one goes to a neighbour, or is left out if it has none.
        min_gap: Merge polygons of one class that have less empty ground than this between them, on the
            ground or on paper.
        min_width: Take out inlets, spits and hairpins that are narrower than this, on the ground or on
            paper.
        min_spacing: Thin lines and points to about this far apart, on the ground or on paper. Lines that
            stay are still connected.
        ranks: The values of rank_field from the most important, such as main/side/path. Other values and
            nulls come last.
        square: Give polygons right angles and straight walls, within the tolerance, and no smoothing.
            theme=BUILDINGS turns it on.
        symbol_width: How wide the layer's lines will be drawn, such as 0.4mm. The map's theme=BUILDINGS
            stands clear of that. A list such as 0.8/0.5/0.3 begins with the first rank that the layer has,
            and its last width is for all the rest.
        smooth: One of none, akima, akima_1970, makima, spline, french, relax. End with a curve, inside the
            same tolerance. RELAX is the smoothest. The others pass through the vertices of a result at half
            the tolerance.
        corner_angle: With smooth, keep a vertex sharp where the line turns by more degrees than this. The
            default is 80.
        arcs: Draw with circular arcs, as CompoundCurves and CurvePolygons. They take the place of legible's
            smoothing. The default is False.
        keep_area: Keep the area of every polygon, which takes a few more vertices. The default is False.
        keep_features: With min_size, keep the largest part of every feature. The default is False.
        keep_vertices: Use only the source's own vertices, which takes more of them. The default is False.
        vertices: In place of a tolerance, find the one that leaves this many vertices: 20000, or 10% of the
            source's.
        precision: Make every x and y a multiple of this, such as 1cm or 0.0001deg, inside the tolerance.
            Later rounding to it then changes nothing.
        z_tolerance: Also keep the vertices that Z needs to stay this close.
        m_tolerance: Also keep the vertices that M needs to stay this close, in its own units.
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
        for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
            dict(tolerance=5)}.
        """

    def smooth(
        self,
        tolerance: Lengths = None,
        *,
        crs: Any = None,
        fair_move: str | Sequence[str] | None = None,
        offset_field: str | None = None,
        for_layers: ForLayers = None,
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
        fair_fraction: float | None = None,
        fair_passes: int | None = None,
        fair_stop: float | None = None,
        offset: Text | None = None,
        offset_by_m: bool | None = None,
        precision: Text | None = None,
        topology: str | bool | None = None,
        snap: Text | None = None,
        lock: Text | None = None,
        num_threads: Text | None = None,
    ) -> Map:
        """Gives a copy of each layer, with topology kept across them.

        offset_field: A GeoDataFrame's column to add to the offset, in the CRS's units or in metres on lon/lat.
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
        end_direction: The direction at the end of each open line, in degrees anticlockwise from +x.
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
        precision: Make every x and y a multiple of this, such as 1cm or 0.0001deg, inside tolerance and
            max_deviation.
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
        for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
            dict(tolerance=5)}.
        """

    def to_file(
        self,
        path: FileName,
        *,
        layer: str | None = None,
        index: bool | None = None,
        source_crs: Any = None,
        for_layers: ForLayers = None,
        progress: Progress = None,
        tolerance: Text | None = None,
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
        order: str | None = None,
        fid: Text | None = None,
        geometry_name: Text | None = None,
        format: str | None = None,
        paper: Text | None = None,
        orientation: str | None = None,
        margin: Text | None = None,
        extent: Text | None = None,
        crs: Any | None = None,
        data_unit: Text | None = None,
        keep_coordinates: bool | None = None,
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
        arcs: bool | None = None,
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
    ) -> Sheet | None:
        """Writes the layers to an .hpk file, or draws them in their order on a plot.

        layer: The name of a single layer. The default is that of the file.
        index: Whether an .hpk file stores a frame's index as columns. By default it does, unless the index is of
            integers and has no name.
        tolerance: How far the packed lines may lie from the source, such as 10m. The default is 1cm, or
            1e-7 units with no crs. How far a stroke may lie from its line on the ground, in place of
            paper_tolerance.
        scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
            scale. The scale, such as 50000 or 1in=40ft. The default is the largest round scale that fits.
        paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm. How far a stroke may
            lie from its line. The default is 0.1mm.
        z_tolerance: How far Z may change; 0 keeps it exactly. The default is the tolerance.
        m_tolerance: How far M may change, in its own units; 0 keeps it exactly. The default is 0.001.
        method: One of family, classic. A family of hyperbolas, or the single published one. The default is
            family.
        effort: One of fast, default, best. How hard to search for a smaller result. The default is default.
        topology: One of yes, map, self, no. YES keeps each layer's topology, and MAP keeps it across
            layers. SELF keeps each feature valid, and NO nothing; those two stream in constant memory. The
            default is True.
        snap: Weld borders that are this close into one, such as 1m, or 0 for none. AUTO is a fiftieth of
            the tolerance, between features that already meet. The default is auto.
        lock: outline leaves a coverage's outer edge as it is. xmin/ymin/xmax/ymax keeps what is on that box
            on it, and the rest inside.
        num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
            not depend on it.
        order: One of source, hilbert. HILBERT puts nearby features in the same block. The default is
            source.
        fid: The name of the feature id column.
        geometry_name: The name of the first geometry field.
        format: One of hpgl, gcode, svg, steps. The default follows the extension, or else the device.
        paper: A0 to A5, LETTER, LEGAL, TABLOID, ANSI_A to ANSI_E, ARCH_A to ARCH_E, ARCH_E1, or WxH such as
            300x200 or 24x18in. AUTO is A4, or the smallest A size that holds a drawing that keeps its
            coordinates. The default is auto.
        orientation: One of default, landscape, portrait, auto. DEFAULT is landscape, or WxH as written.
            AUTO takes whichever gives the larger map. The default is default.
        margin: The blank border. Titles and coordinates go inside it. The default is 10mm.
        extent: Show only xmin/ymin/xmax/ymax, in the first layer's coordinates.
        crs: The projection to draw in. The default is the first projected layer's, or one that suits the
            data.
        data_unit: The unit of data with no crs, such as mm, in or ft. The default is a DXF's own, else mm
            with keep_coordinates, else m.
        keep_coordinates: Put the data's zero at the device's, and draw at full size unless there is a
            scale. What does not fit is an error. The default is False.
        frame: Draw the frame, with ticks and coordinates. The default is False.
        grid: YES, or the spacing of grid lines: in the map's units, in degrees for lon/lat, or such as 5km
            or 10deg. The default is False.
        graticule: YES, or a spacing in degrees: meridians and parallels on any projection, in place of
            grid. The default is False.
        title: A title above the map.
        scale_bar: Draw a scale bar below the map. The default is False.
        scale_bar_unit: One of auto, m, ft. Metres and kilometres, or feet and miles. AUTO follows the unit
            of the map's crs. The default is auto.
        legend: Draw a sample of each layer, or of each value of its pen_field, below the map. The default
            is False.
        north_arrow: Draw an arrow to true north, as it lies at the map's centre. The default is False.
        credit: Small text at the foot of the sheet, such as the data's source.
        tiles: Spread a map that does not fit at its scale over several sheets. The default is False.
        split: One of no, pens. pens writes a file for each pen. The default is False.
        axes: Draw a graph: x and y are scaled separately, and not projected. The default is False.
        x_title: The name of a graph's x axis.
        y_title: The name of a graph's y axis.
        frame_pen: The pen for the frame, grid, titles and scale bar. The default is 1.
        optimize: NO draws every line with each pen in the source's order and direction. The default is
            True.
        arcs: Draw curves as circular arcs: G2 and G3, HP-GL's AA, or SVG's. The default is False.
        pen_width: The width of every pen, or a list such as 0.2/0.5 with one for each. A line that fits
            inside it is left out, and lines within half of it are drawn once; 0 keeps all. The default is
            0.3mm.
        pens: How many pens there are. The default is the device's.
        pen_colors: The pens' colours, such as #000000/#a0522d, for SVG and for matching styles.
        device: One of generic, hp7475a, hp7550a, dxy, grbl, marlin, linuxcnc. The machine's unit, limits,
            pens, speeds and dialect. The default is generic.
        unit: The device's unit. The default is its profile's, or 0.01in for steps.
        limits: Where the pen can go: xmin/ymin/xmax/ymax in device units, or in millimetres for G-code.
        origin: Where the device's zero is: LOWER_LEFT, CENTER, or x/y in millimetres from the sheet's lower
            left.
        show_travel: SVG: add a layer of the pen-up moves. The default is False.
        feed: The drawing speed in mm a minute. The default is 3000 for G-code, and the plotter's own for
            HP-GL.
        travel_feed: G-code: the pen-up speed. The default is the machine's rapid.
        acceleration: For the estimate of time, in mm a second squared. The default is the device's.
        pen_lift: One of z, servo. G-code: how the pen is raised. servo_down and servo_up imply SERVO. The
            default is z.
        z_up: G-code: Z with the pen up. The default is 3.
        z_down: G-code: Z with the pen down. The default is 0.
        plunge_feed: G-code: the speed of lowering Z. The default is 1000.
        servo_down: G-code: the S of the M3, or of Marlin's M280, that lowers the pen. The default is 1000.
        servo_up: G-code: the S that raises the pen. The default is M5, or 90 for Marlin.
        dwell: G-code: seconds to wait for the servo. The default is 0.2.
        gcode_header: Lines that go first. In these templates, \\n starts a line and {pen} is the pen's
            number.
        gcode_footer: Lines in place of going home and M2.
        gcode_pen_up: Lines that raise the pen.
        gcode_pen_down: Lines that lower the pen.
        gcode_pen_change: Lines in place of the pause for a change of pen.
        pen_field: A field of pen numbers. With other values, each different one gets a pen.
        label_field: A field to write beside points, along lines and inside polygons.
        label_priority_field: A field of numbers: the highest in a layer is named first. The default is the
            largest or longest feature.
        rank_field: A field that chooses among the list of width: numbers, of which the largest comes first,
            OpenStreetMap's highway, or those in ranks. The default is is_index.
        pen: The pen. By default each layer takes the next one.
        color: Take the pen that is nearest to this #RRGGBB. White draws nothing.
        dash: Lengths of dashes and gaps, such as 3/1 in millimetres; 0 is a dot, and 5g is in the map's
            units.
        width: The width of lines and borders, which take several strokes if it is over the pen's. A list
            such as 0.9/0.6/0.3 goes by rank.
        ranks: The values of rank_field from the most important, such as main/side/path.
        outline: Draw lines and the borders of polygons. The default is True.
        marker: One of none, circle, square, triangle, diamond, plus, cross, dot. The symbol for points. The
            default is circle.
        marker_size: The width of the symbol for points. The default is 1.5mm.
        hatch: One of no, yes, cross, solid. Fill polygons with lines, with two sets of them, or solid. The
            default is False.
        hatch_angle: The direction of the hatch lines, in degrees anticlockwise. The default is 45.
        hatch_spacing: The distance between the hatch lines. The default is 1.5mm.
        hatch_pen: The pen for hatching. The default is the feature's pen.
        hatch_color: Hatch with the pen that is nearest to this #RRGGBB.
        hatch_join: Join the lines along the border into zigzags, to save lifts of the pen. The default is
            True.
        mask: Polygons hide what lies under them: earlier layers, and earlier features of their own. The
            default is False.
        depression_ticks: Tick the inner side of closed lines whose field `depression` is 1. The default is
            True.
        label_size: The height of capitals. The default is 2mm.
        label_min_size: The height of a label that finds no good place at full size. The default is three
            quarters of it, and at least five pen widths; numbers on lines and points keep their size.
        label_place: One of auto, gap, beside, fixed, clear. AUTO puts numbers in a gap in their line, and
            words beside it. FIXED keeps a point's label at its anchor, whatever is there. CLEAR is a gap
            that may break the intermediate contours beside it. The default is auto.
        label_rank: Layers of rank 1 are labelled first. By default they go in their order, and layers of
            numbers last.
        label_uphill: Set a contour's number with its top towards higher ground, in place of upright. The
            default is False.
        label_decimals: Write numbers with this many decimals.
        label_spacing: The distance between repeats along a line. The default is 120mm.
        label_angle: The angle of the labels of points and polygons. Unless it is given, a name may be
            turned to fit a narrow polygon. The default is 0.
        label_anchor: The part of a label that is at its point, as in a style string: 1 is the lower left, 5
            the middle, 9 the upper right.
        label_dx: How far right of its point a label's anchor is. The default is 0mm.
        label_dy: How far above its point a label's anchor is. The default is 0mm.
        label_stretch: The width of the letters, over the font's own. The default is 1.
        label_pen: The pen for labels. The default is the feature's pen.
        label_color: Write labels with the pen that is nearest to this #RRGGBB.
        legend_text: The layer's name in the legend, or one for each value of pen_field in order, as in
            Path/Road.
        progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
            that is not known; an exception from it cancels the job.
        source_crs: What the coordinates mean, where the features have no CRS of their own. It needs pyproj.
        for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
            dict(tolerance=5)}.
        """

    def plot(
        self,
        *,
        source_crs: Any = None,
        for_layers: ForLayers = None,
        progress: Progress = None,
        paper: Text | None = None,
        orientation: str | None = None,
        margin: Text | None = None,
        extent: Text | None = None,
        scale: Text | None = None,
        paper_tolerance: Text | None = None,
        tolerance: Text | None = None,
        crs: Any | None = None,
        data_unit: Text | None = None,
        keep_coordinates: bool | None = None,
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
        arcs: bool | None = None,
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
        num_threads: Text | None = None,
        pen_field: str | None = None,
        label_field: str | None = None,
        label_priority_field: str | None = None,
        rank_field: str | None = None,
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
    ) -> Sheet:
        """Draws the layers in their order on a Sheet, and writes no file.

        paper: A0 to A5, LETTER, LEGAL, TABLOID, ANSI_A to ANSI_E, ARCH_A to ARCH_E, ARCH_E1, or WxH such as
            300x200 or 24x18in. AUTO is A4, or the smallest A size that holds a drawing that keeps its
            coordinates. The default is auto.
        orientation: One of default, landscape, portrait, auto. DEFAULT is landscape, or WxH as written.
            AUTO takes whichever gives the larger map. The default is default.
        margin: The blank border. Titles and coordinates go inside it. The default is 10mm.
        extent: Show only xmin/ymin/xmax/ymax, in the first layer's coordinates.
        scale: The scale, such as 50000 or 1in=40ft. The default is the largest round scale that fits.
        paper_tolerance: How far a stroke may lie from its line. The default is 0.1mm.
        tolerance: How far a stroke may lie from its line on the ground, in place of paper_tolerance.
        crs: The projection to draw in. The default is the first projected layer's, or one that suits the
            data.
        data_unit: The unit of data with no crs, such as mm, in or ft. The default is a DXF's own, else mm
            with keep_coordinates, else m.
        keep_coordinates: Put the data's zero at the device's, and draw at full size unless there is a
            scale. What does not fit is an error. The default is False.
        frame: Draw the frame, with ticks and coordinates. The default is False.
        grid: YES, or the spacing of grid lines: in the map's units, in degrees for lon/lat, or such as 5km
            or 10deg. The default is False.
        graticule: YES, or a spacing in degrees: meridians and parallels on any projection, in place of
            grid. The default is False.
        title: A title above the map.
        scale_bar: Draw a scale bar below the map. The default is False.
        scale_bar_unit: One of auto, m, ft. Metres and kilometres, or feet and miles. AUTO follows the unit
            of the map's crs. The default is auto.
        legend: Draw a sample of each layer, or of each value of its pen_field, below the map. The default
            is False.
        north_arrow: Draw an arrow to true north, as it lies at the map's centre. The default is False.
        credit: Small text at the foot of the sheet, such as the data's source.
        tiles: Spread a map that does not fit at its scale over several sheets. The default is False.
        split: One of no, pens. pens writes a file for each pen. The default is False.
        axes: Draw a graph: x and y are scaled separately, and not projected. The default is False.
        x_title: The name of a graph's x axis.
        y_title: The name of a graph's y axis.
        frame_pen: The pen for the frame, grid, titles and scale bar. The default is 1.
        optimize: NO draws every line with each pen in the source's order and direction. The default is
            True.
        arcs: Draw curves as circular arcs: G2 and G3, HP-GL's AA, or SVG's. The default is False.
        pen_width: The width of every pen, or a list such as 0.2/0.5 with one for each. A line that fits
            inside it is left out, and lines within half of it are drawn once; 0 keeps all. The default is
            0.3mm.
        pens: How many pens there are. The default is the device's.
        pen_colors: The pens' colours, such as #000000/#a0522d, for SVG and for matching styles.
        device: One of generic, hp7475a, hp7550a, dxy, grbl, marlin, linuxcnc. The machine's unit, limits,
            pens, speeds and dialect. The default is generic.
        unit: The device's unit. The default is its profile's, or 0.01in for steps.
        limits: Where the pen can go: xmin/ymin/xmax/ymax in device units, or in millimetres for G-code.
        origin: Where the device's zero is: LOWER_LEFT, CENTER, or x/y in millimetres from the sheet's lower
            left.
        show_travel: SVG: add a layer of the pen-up moves. The default is False.
        feed: The drawing speed in mm a minute. The default is 3000 for G-code, and the plotter's own for
            HP-GL.
        travel_feed: G-code: the pen-up speed. The default is the machine's rapid.
        acceleration: For the estimate of time, in mm a second squared. The default is the device's.
        pen_lift: One of z, servo. G-code: how the pen is raised. servo_down and servo_up imply SERVO. The
            default is z.
        z_up: G-code: Z with the pen up. The default is 3.
        z_down: G-code: Z with the pen down. The default is 0.
        plunge_feed: G-code: the speed of lowering Z. The default is 1000.
        servo_down: G-code: the S of the M3, or of Marlin's M280, that lowers the pen. The default is 1000.
        servo_up: G-code: the S that raises the pen. The default is M5, or 90 for Marlin.
        dwell: G-code: seconds to wait for the servo. The default is 0.2.
        gcode_header: Lines that go first. In these templates, \\n starts a line and {pen} is the pen's
            number.
        gcode_footer: Lines in place of going home and M2.
        gcode_pen_up: Lines that raise the pen.
        gcode_pen_down: Lines that lower the pen.
        gcode_pen_change: Lines in place of the pause for a change of pen.
        num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
            not depend on it.
        pen_field: A field of pen numbers. With other values, each different one gets a pen.
        label_field: A field to write beside points, along lines and inside polygons.
        label_priority_field: A field of numbers: the highest in a layer is named first. The default is the
            largest or longest feature.
        rank_field: A field that chooses among the list of width: numbers, of which the largest comes first,
            OpenStreetMap's highway, or those in ranks. The default is is_index.
        pen: The pen. By default each layer takes the next one.
        color: Take the pen that is nearest to this #RRGGBB. White draws nothing.
        dash: Lengths of dashes and gaps, such as 3/1 in millimetres; 0 is a dot, and 5g is in the map's
            units.
        width: The width of lines and borders, which take several strokes if it is over the pen's. A list
            such as 0.9/0.6/0.3 goes by rank.
        ranks: The values of rank_field from the most important, such as main/side/path.
        outline: Draw lines and the borders of polygons. The default is True.
        marker: One of none, circle, square, triangle, diamond, plus, cross, dot. The symbol for points. The
            default is circle.
        marker_size: The width of the symbol for points. The default is 1.5mm.
        hatch: One of no, yes, cross, solid. Fill polygons with lines, with two sets of them, or solid. The
            default is False.
        hatch_angle: The direction of the hatch lines, in degrees anticlockwise. The default is 45.
        hatch_spacing: The distance between the hatch lines. The default is 1.5mm.
        hatch_pen: The pen for hatching. The default is the feature's pen.
        hatch_color: Hatch with the pen that is nearest to this #RRGGBB.
        hatch_join: Join the lines along the border into zigzags, to save lifts of the pen. The default is
            True.
        mask: Polygons hide what lies under them: earlier layers, and earlier features of their own. The
            default is False.
        depression_ticks: Tick the inner side of closed lines whose field `depression` is 1. The default is
            True.
        label_size: The height of capitals. The default is 2mm.
        label_min_size: The height of a label that finds no good place at full size. The default is three
            quarters of it, and at least five pen widths; numbers on lines and points keep their size.
        label_place: One of auto, gap, beside, fixed, clear. AUTO puts numbers in a gap in their line, and
            words beside it. FIXED keeps a point's label at its anchor, whatever is there. CLEAR is a gap
            that may break the intermediate contours beside it. The default is auto.
        label_rank: Layers of rank 1 are labelled first. By default they go in their order, and layers of
            numbers last.
        label_uphill: Set a contour's number with its top towards higher ground, in place of upright. The
            default is False.
        label_decimals: Write numbers with this many decimals.
        label_spacing: The distance between repeats along a line. The default is 120mm.
        label_angle: The angle of the labels of points and polygons. Unless it is given, a name may be
            turned to fit a narrow polygon. The default is 0.
        label_anchor: The part of a label that is at its point, as in a style string: 1 is the lower left, 5
            the middle, 9 the upper right.
        label_dx: How far right of its point a label's anchor is. The default is 0mm.
        label_dy: How far above its point a label's anchor is. The default is 0mm.
        label_stretch: The width of the letters, over the font's own. The default is 1.
        label_pen: The pen for labels. The default is the feature's pen.
        label_color: Write labels with the pen that is nearest to this #RRGGBB.
        legend_text: The layer's name in the legend, or one for each value of pen_field in order, as in
            Path/Road.
        progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
            that is not known; an exception from it cancels the job.
        source_crs: What the coordinates mean, where the features have no CRS of their own. It needs pyproj.
        for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
            dict(tolerance=5)}.
        """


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
    breakline_codes: Text | None = None,
    code_field: str | None = None,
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
    digitized: str | bool | None = None,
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
    breaklines: Lines that the surface runs straight along, and may crease at. Those without Z are
        draped on it.
    breakline_codes: Join points into breaklines by these codes in their descriptions, such as ["TB*", "FL*"].
    code_field: The column of those descriptions.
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
    digitized: One of auto, yes, no. Whether the heights are the vertices of digitized contours. AUTO
        says YES for lines, and for points that plainly are. The default is auto.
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
    theme: str | None = None,
    class_field: str | None = None,
    rank_field: str | None = None,
    min_size: Text | None = None,
    min_area: Text | None = None,
    min_gap: Text | None = None,
    min_width: Text | None = None,
    min_spacing: Text | None = None,
    ranks: Text | None = None,
    square: bool | None = None,
    symbol_width: Text | None = None,
    smooth: str | None = None,
    corner_angle: float | None = None,
    arcs: bool | None = None,
    keep_area: bool | None = None,
    keep_features: bool | None = None,
    keep_vertices: bool | None = None,
    vertices: Text | None = None,
    precision: Text | None = None,
    z_tolerance: Text | float | None = None,
    m_tolerance: float | None = None,
    topology: str | bool | None = None,
    snap: Text | None = None,
    lock: Text | None = None,
    num_threads: Text | None = None,
    tolerance_field: str | None = None,
    output: str | None = None,
    band: int | None = None,
    max_memory: Text | None = None,
    layers: Text | None = None,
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
    offset_field: str | None = None,
    fair_move_field: str | None = None,
    group_by: Text | None = None,
    points: str | None = None,
    interval: float | None = None,
    base: float | None = None,
    levels: Text | None = None,
    exponent: float | None = None,
    index_every: int | None = None,
    outer_bands: bool | None = None,
    with_z: bool | None = None,
    window: Text | None = None,
    cells: Text | None = None,
    max_edge: Text | None = None,
    smoothing: float | None = None,
    digitized: str | bool | None = None,
    fit: str | None = None,
    safe_side: str | None = None,
    edge: str | None = None,
    quadratic: Text | None = None,
    nodata: Text | None = None,
    where: Text | None = None,
    breaklines: Any | None = None,
    breakline_codes: Text | None = None,
    code_field: str | None = None,
    boundary: Any | None = None,
    depressions: bool | None = None,
    summits: bool | None = None,
    cad: bool | None = None,
    label_size: Text | None = None,
    label_decimals: float | None = None,
    columns: Text | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    radius_field: str | None = None,
    angle_field: str | None = None,
    angle_unit: str | None = None,
    decimal: str | None = None,
    crs: Any | None = None,
    effort: str | None = None,
    order: str | None = None,
    fid: Text | None = None,
    geometry_name: Text | None = None,
    paper: Text | None = None,
    orientation: str | None = None,
    margin: Text | None = None,
    extent: Text | None = None,
    data_unit: Text | None = None,
    keep_coordinates: bool | None = None,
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
    styles: bool | None = None,
    pen: int | None = None,
    color: Text | None = None,
    dash: Text | None = None,
    width: Text | None = None,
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
    label_min_size: Text | None = None,
    label_place: str | None = None,
    label_rank: int | None = None,
    label_uphill: bool | None = None,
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

    The drivers' options: tolerance, scale, paper_tolerance, legible, theme, class_field, rank_field,
        min_size, min_area, min_gap, min_width, min_spacing, ranks, square, symbol_width, smooth,
        corner_angle, arcs, keep_area, keep_features, keep_vertices, vertices, precision, z_tolerance,
        m_tolerance, topology, snap, lock, num_threads, tolerance_field, output, band, max_memory,
        layers, method, mode, divisions, max_deviation, start_direction, end_direction, fair, fair_move,
        fair_fraction, fair_passes, fair_stop, offset, offset_by_m, offset_field, fair_move_field,
        group_by, points, interval, base, levels, exponent, index_every, outer_bands, with_z, window,
        cells, max_edge, smoothing, digitized, fit, safe_side, edge, quadratic, nodata, where,
        breaklines, breakline_codes, code_field, boundary, depressions, summits, cad, label_size,
        label_decimals, columns, x_field, y_field, z_field, radius_field, angle_field, angle_unit,
        decimal, crs, effort, order, fid, geometry_name, paper, orientation, margin, extent, data_unit,
        keep_coordinates, frame, grid, graticule, title, scale_bar, scale_bar_unit, legend, north_arrow,
        credit, tiles, split, axes, x_title, y_title, frame_pen, optimize, pen_width, pens, pen_colors,
        device, unit, limits, origin, show_travel, feed, travel_feed, acceleration, pen_lift, z_up,
        z_down, plunge_feed, servo_down, servo_up, dwell, gcode_header, gcode_footer, gcode_pen_up,
        gcode_pen_down, gcode_pen_change, pen_field, label_field, label_priority_field, styles, pen,
        color, dash, width, outline, marker, marker_size, hatch, hatch_angle, hatch_spacing, hatch_pen,
        hatch_color, hatch_join, mask, depression_ticks, label_min_size, label_place, label_rank,
        label_uphill, label_spacing, label_angle, label_anchor, label_dx, label_dy, label_stretch,
        label_pen, label_color, legend_text
    """


def generalize(
    linework: Any,
    tolerance: Lengths = None,
    *,
    crs: Any = None,
    tolerance_field: str | None = None,
    output: str | None = None,
    for_layers: ForLayers = None,
    progress: Progress = None,
    scale: Text | None = None,
    paper_tolerance: Text | None = None,
    legible: bool | None = None,
    theme: str | None = None,
    class_field: str | None = None,
    rank_field: str | None = None,
    min_size: Text | None = None,
    min_area: Text | None = None,
    min_gap: Text | None = None,
    min_width: Text | None = None,
    min_spacing: Text | None = None,
    ranks: Text | None = None,
    square: bool | None = None,
    symbol_width: Text | None = None,
    smooth: str | None = None,
    corner_angle: float | None = None,
    arcs: bool | None = None,
    keep_area: bool | None = None,
    keep_features: bool | None = None,
    keep_vertices: bool | None = None,
    vertices: Text | None = None,
    precision: Text | None = None,
    z_tolerance: Text | None = None,
    m_tolerance: float | None = None,
    topology: str | bool | None = None,
    snap: Text | None = None,
    lock: Text | None = None,
    num_threads: Text | None = None,
) -> Any:
    """Redraws linework with few vertices, within the tolerance or scale=. An item that goes becomes None.

    tolerance_field: A GeoDataFrame's column with each row's own tolerance, such as 250 or "2km". A bare
        number is in metres on lon/lat.
    output: "omitted" gives, in place of the result, what was left out: each with the rule, and with what took
        it in.
    tolerance: How far the result may lie from the source, such as 500m. This, scale or vertices is
        needed.
    scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
        scale.
    paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm.
    legible: With scale, the one switch for a good map: min_size=0.5mm, min_width=0.2mm and
        smooth=RELAX, unless they are given. The default is False.
    theme: One of none, cover, roads, rivers, places, buildings. What the layer shows. With scale, it is
        legible=YES and the defaults that suit such features. The default is none.
    class_field: Features with one value in this field are one thing: polygons that touch dissolve, and
        lines that meet end to end join.
    rank_field: The field that says what stays first: the larger number, or the earlier value in ranks.
    min_size: Leave out lines, polygons and holes whose extent has a shorter diagonal: 500m on the
        ground, or 0.5mm on paper with scale. A link in a network stays, and a member of a coverage goes
        to a neighbour.
    min_area: The least area of a polygon: 25ha, 0.5km2 or 500m2 on the ground, or 1mm2 on paper. A
        smaller one goes to a neighbour, or is left out if it has none.
    min_gap: Merge polygons of one class that have less empty ground than this between them, on the
        ground or on paper.
    min_width: Take out inlets, spits and hairpins that are narrower than this, on the ground or on
        paper.
    min_spacing: Thin lines and points to about this far apart, on the ground or on paper. Lines that
        stay are still connected.
    ranks: The values of rank_field from the most important, such as main/side/path. Other values and
        nulls come last.
    square: Give polygons right angles and straight walls, within the tolerance, and no smoothing.
        theme=BUILDINGS turns it on.
    symbol_width: How wide the layer's lines will be drawn, such as 0.4mm. The map's theme=BUILDINGS
        stands clear of that. A list such as 0.8/0.5/0.3 begins with the first rank that the layer has,
        and its last width is for all the rest.
    smooth: One of none, akima, akima_1970, makima, spline, french, relax. End with a curve, inside the
        same tolerance. RELAX is the smoothest. The others pass through the vertices of a result at half
        the tolerance.
    corner_angle: With smooth, keep a vertex sharp where the line turns by more degrees than this. The
        default is 80.
    arcs: Draw with circular arcs, as CompoundCurves and CurvePolygons. They take the place of legible's
        smoothing. The default is False.
    keep_area: Keep the area of every polygon, which takes a few more vertices. The default is False.
    keep_features: With min_size, keep the largest part of every feature. The default is False.
    keep_vertices: Use only the source's own vertices, which takes more of them. The default is False.
    vertices: In place of a tolerance, find the one that leaves this many vertices: 20000, or 10% of the
        source's.
    precision: Make every x and y a multiple of this, such as 1cm or 0.0001deg, inside the tolerance.
        Later rounding to it then changes nothing.
    z_tolerance: Also keep the vertices that Z needs to stay this close.
    m_tolerance: Also keep the vertices that M needs to stay this close, in its own units.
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
    for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
        dict(tolerance=5)}.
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
    z_tolerance: How far Z may change; 0 keeps it exactly. The default is the tolerance.
    m_tolerance: How far M may change, in its own units; 0 keeps it exactly. The default is 0.001.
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


def plot(
    features: Any,
    *,
    source_crs: Any = None,
    for_layers: ForLayers = None,
    progress: Progress = None,
    paper: Text | None = None,
    orientation: str | None = None,
    margin: Text | None = None,
    extent: Text | None = None,
    scale: Text | None = None,
    paper_tolerance: Text | None = None,
    tolerance: Text | None = None,
    crs: Any | None = None,
    data_unit: Text | None = None,
    keep_coordinates: bool | None = None,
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
    arcs: bool | None = None,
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
    num_threads: Text | None = None,
    pen_field: str | None = None,
    label_field: str | None = None,
    label_priority_field: str | None = None,
    rank_field: str | None = None,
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
) -> Sheet:
    """Lays out what to_file takes on a Sheet, and writes no file.

    paper: A0 to A5, LETTER, LEGAL, TABLOID, ANSI_A to ANSI_E, ARCH_A to ARCH_E, ARCH_E1, or WxH such as
        300x200 or 24x18in. AUTO is A4, or the smallest A size that holds a drawing that keeps its
        coordinates. The default is auto.
    orientation: One of default, landscape, portrait, auto. DEFAULT is landscape, or WxH as written.
        AUTO takes whichever gives the larger map. The default is default.
    margin: The blank border. Titles and coordinates go inside it. The default is 10mm.
    extent: Show only xmin/ymin/xmax/ymax, in the first layer's coordinates.
    scale: The scale, such as 50000 or 1in=40ft. The default is the largest round scale that fits.
    paper_tolerance: How far a stroke may lie from its line. The default is 0.1mm.
    tolerance: How far a stroke may lie from its line on the ground, in place of paper_tolerance.
    crs: The projection to draw in. The default is the first projected layer's, or one that suits the
        data.
    data_unit: The unit of data with no crs, such as mm, in or ft. The default is a DXF's own, else mm
        with keep_coordinates, else m.
    keep_coordinates: Put the data's zero at the device's, and draw at full size unless there is a
        scale. What does not fit is an error. The default is False.
    frame: Draw the frame, with ticks and coordinates. The default is False.
    grid: YES, or the spacing of grid lines: in the map's units, in degrees for lon/lat, or such as 5km
        or 10deg. The default is False.
    graticule: YES, or a spacing in degrees: meridians and parallels on any projection, in place of
        grid. The default is False.
    title: A title above the map.
    scale_bar: Draw a scale bar below the map. The default is False.
    scale_bar_unit: One of auto, m, ft. Metres and kilometres, or feet and miles. AUTO follows the unit
        of the map's crs. The default is auto.
    legend: Draw a sample of each layer, or of each value of its pen_field, below the map. The default
        is False.
    north_arrow: Draw an arrow to true north, as it lies at the map's centre. The default is False.
    credit: Small text at the foot of the sheet, such as the data's source.
    tiles: Spread a map that does not fit at its scale over several sheets. The default is False.
    split: One of no, pens. pens writes a file for each pen. The default is False.
    axes: Draw a graph: x and y are scaled separately, and not projected. The default is False.
    x_title: The name of a graph's x axis.
    y_title: The name of a graph's y axis.
    frame_pen: The pen for the frame, grid, titles and scale bar. The default is 1.
    optimize: NO draws every line with each pen in the source's order and direction. The default is
        True.
    arcs: Draw curves as circular arcs: G2 and G3, HP-GL's AA, or SVG's. The default is False.
    pen_width: The width of every pen, or a list such as 0.2/0.5 with one for each. A line that fits
        inside it is left out, and lines within half of it are drawn once; 0 keeps all. The default is
        0.3mm.
    pens: How many pens there are. The default is the device's.
    pen_colors: The pens' colours, such as #000000/#a0522d, for SVG and for matching styles.
    device: One of generic, hp7475a, hp7550a, dxy, grbl, marlin, linuxcnc. The machine's unit, limits,
        pens, speeds and dialect. The default is generic.
    unit: The device's unit. The default is its profile's, or 0.01in for steps.
    limits: Where the pen can go: xmin/ymin/xmax/ymax in device units, or in millimetres for G-code.
    origin: Where the device's zero is: LOWER_LEFT, CENTER, or x/y in millimetres from the sheet's lower
        left.
    show_travel: SVG: add a layer of the pen-up moves. The default is False.
    feed: The drawing speed in mm a minute. The default is 3000 for G-code, and the plotter's own for
        HP-GL.
    travel_feed: G-code: the pen-up speed. The default is the machine's rapid.
    acceleration: For the estimate of time, in mm a second squared. The default is the device's.
    pen_lift: One of z, servo. G-code: how the pen is raised. servo_down and servo_up imply SERVO. The
        default is z.
    z_up: G-code: Z with the pen up. The default is 3.
    z_down: G-code: Z with the pen down. The default is 0.
    plunge_feed: G-code: the speed of lowering Z. The default is 1000.
    servo_down: G-code: the S of the M3, or of Marlin's M280, that lowers the pen. The default is 1000.
    servo_up: G-code: the S that raises the pen. The default is M5, or 90 for Marlin.
    dwell: G-code: seconds to wait for the servo. The default is 0.2.
    gcode_header: Lines that go first. In these templates, \\n starts a line and {pen} is the pen's
        number.
    gcode_footer: Lines in place of going home and M2.
    gcode_pen_up: Lines that raise the pen.
    gcode_pen_down: Lines that lower the pen.
    gcode_pen_change: Lines in place of the pause for a change of pen.
    num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
        not depend on it.
    pen_field: A field of pen numbers. With other values, each different one gets a pen.
    label_field: A field to write beside points, along lines and inside polygons.
    label_priority_field: A field of numbers: the highest in a layer is named first. The default is the
        largest or longest feature.
    rank_field: A field that chooses among the list of width: numbers, of which the largest comes first,
        OpenStreetMap's highway, or those in ranks. The default is is_index.
    pen: The pen. By default each layer takes the next one.
    color: Take the pen that is nearest to this #RRGGBB. White draws nothing.
    dash: Lengths of dashes and gaps, such as 3/1 in millimetres; 0 is a dot, and 5g is in the map's
        units.
    width: The width of lines and borders, which take several strokes if it is over the pen's. A list
        such as 0.9/0.6/0.3 goes by rank.
    ranks: The values of rank_field from the most important, such as main/side/path.
    outline: Draw lines and the borders of polygons. The default is True.
    marker: One of none, circle, square, triangle, diamond, plus, cross, dot. The symbol for points. The
        default is circle.
    marker_size: The width of the symbol for points. The default is 1.5mm.
    hatch: One of no, yes, cross, solid. Fill polygons with lines, with two sets of them, or solid. The
        default is False.
    hatch_angle: The direction of the hatch lines, in degrees anticlockwise. The default is 45.
    hatch_spacing: The distance between the hatch lines. The default is 1.5mm.
    hatch_pen: The pen for hatching. The default is the feature's pen.
    hatch_color: Hatch with the pen that is nearest to this #RRGGBB.
    hatch_join: Join the lines along the border into zigzags, to save lifts of the pen. The default is
        True.
    mask: Polygons hide what lies under them: earlier layers, and earlier features of their own. The
        default is False.
    depression_ticks: Tick the inner side of closed lines whose field `depression` is 1. The default is
        True.
    label_size: The height of capitals. The default is 2mm.
    label_min_size: The height of a label that finds no good place at full size. The default is three
        quarters of it, and at least five pen widths; numbers on lines and points keep their size.
    label_place: One of auto, gap, beside, fixed, clear. AUTO puts numbers in a gap in their line, and
        words beside it. FIXED keeps a point's label at its anchor, whatever is there. CLEAR is a gap
        that may break the intermediate contours beside it. The default is auto.
    label_rank: Layers of rank 1 are labelled first. By default they go in their order, and layers of
        numbers last.
    label_uphill: Set a contour's number with its top towards higher ground, in place of upright. The
        default is False.
    label_decimals: Write numbers with this many decimals.
    label_spacing: The distance between repeats along a line. The default is 120mm.
    label_angle: The angle of the labels of points and polygons. Unless it is given, a name may be
        turned to fit a narrow polygon. The default is 0.
    label_anchor: The part of a label that is at its point, as in a style string: 1 is the lower left, 5
        the middle, 9 the upper right.
    label_dx: How far right of its point a label's anchor is. The default is 0mm.
    label_dy: How far above its point a label's anchor is. The default is 0mm.
    label_stretch: The width of the letters, over the font's own. The default is 1.
    label_pen: The pen for labels. The default is the feature's pen.
    label_color: Write labels with the pen that is nearest to this #RRGGBB.
    legend_text: The layer's name in the legend, or one for each value of pen_field in order, as in
        Path/Road.
    progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
        that is not known; an exception from it cancels the job.
    source_crs: What the coordinates mean, where the features have no CRS of their own. It needs pyproj.
    for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
        dict(tolerance=5)}.
    """


def smooth(
    linework: Any,
    tolerance: Lengths = None,
    *,
    crs: Any = None,
    fair_move: str | Sequence[str] | None = None,
    offset_field: str | None = None,
    for_layers: ForLayers = None,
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
    fair_fraction: float | None = None,
    fair_passes: int | None = None,
    fair_stop: float | None = None,
    offset: Text | None = None,
    offset_by_m: bool | None = None,
    precision: Text | None = None,
    topology: str | bool | None = None,
    snap: Text | None = None,
    lock: Text | None = None,
    num_threads: Text | None = None,
) -> Any:
    """Draws curves. An array that an offset cuts in pieces gives a list of arrays.

    fair_move= may have a move for each vertex. With max_deviation=, that is what items may have of their own.

    offset_field: A GeoDataFrame's column to add to the offset, in the CRS's units or in metres on lon/lat.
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
    end_direction: The direction at the end of each open line, in degrees anticlockwise from +x.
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
    precision: Make every x and y a multiple of this, such as 1cm or 0.0001deg, inside tolerance and
        max_deviation.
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
    for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
        dict(tolerance=5)}.
    """


def to_file(
    features: Any,
    path: FileName,
    *,
    layer: str | None = None,
    index: bool | None = None,
    source_crs: Any = None,
    for_layers: ForLayers = None,
    progress: Progress = None,
    tolerance: Text | None = None,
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
    order: str | None = None,
    fid: Text | None = None,
    geometry_name: Text | None = None,
    format: str | None = None,
    paper: Text | None = None,
    orientation: str | None = None,
    margin: Text | None = None,
    extent: Text | None = None,
    crs: Any | None = None,
    data_unit: Text | None = None,
    keep_coordinates: bool | None = None,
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
    arcs: bool | None = None,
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
) -> Sheet | None:
    """Writes an .hpk file or a plot, by the extension. A plot is also given back, as a Sheet.

    It takes a GeoDataFrame, a GeoSeries, geometries, arrays, or what contour gives; or a dictionary of any of
    those, as one map. An old file is replaced only by a whole one. It needs no GDAL.

    layer: The name of a single layer. The default is that of the file.
    index: Whether an .hpk file stores a frame's index as columns. By default it does, unless the index is of
        integers and has no name.
    tolerance: How far the packed lines may lie from the source, such as 10m. The default is 1cm, or
        1e-7 units with no crs. How far a stroke may lie from its line on the ground, in place of
        paper_tolerance.
    scale: The map's scale denominator. Without tolerance, the tolerance is paper_tolerance at this
        scale. The scale, such as 50000 or 1in=40ft. The default is the largest round scale that fits.
    paper_tolerance: The tolerance on paper, used with scale. The default is 0.1mm. How far a stroke may
        lie from its line. The default is 0.1mm.
    z_tolerance: How far Z may change; 0 keeps it exactly. The default is the tolerance.
    m_tolerance: How far M may change, in its own units; 0 keeps it exactly. The default is 0.001.
    method: One of family, classic. A family of hyperbolas, or the single published one. The default is
        family.
    effort: One of fast, default, best. How hard to search for a smaller result. The default is default.
    topology: One of yes, map, self, no. YES keeps each layer's topology, and MAP keeps it across
        layers. SELF keeps each feature valid, and NO nothing; those two stream in constant memory. The
        default is True.
    snap: Weld borders that are this close into one, such as 1m, or 0 for none. AUTO is a fiftieth of
        the tolerance, between features that already meet. The default is auto.
    lock: outline leaves a coverage's outer edge as it is. xmin/ymin/xmax/ymax keeps what is on that box
        on it, and the rest inside.
    num_threads: A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does
        not depend on it.
    order: One of source, hilbert. HILBERT puts nearby features in the same block. The default is
        source.
    fid: The name of the feature id column.
    geometry_name: The name of the first geometry field.
    format: One of hpgl, gcode, svg, steps. The default follows the extension, or else the device.
    paper: A0 to A5, LETTER, LEGAL, TABLOID, ANSI_A to ANSI_E, ARCH_A to ARCH_E, ARCH_E1, or WxH such as
        300x200 or 24x18in. AUTO is A4, or the smallest A size that holds a drawing that keeps its
        coordinates. The default is auto.
    orientation: One of default, landscape, portrait, auto. DEFAULT is landscape, or WxH as written.
        AUTO takes whichever gives the larger map. The default is default.
    margin: The blank border. Titles and coordinates go inside it. The default is 10mm.
    extent: Show only xmin/ymin/xmax/ymax, in the first layer's coordinates.
    crs: The projection to draw in. The default is the first projected layer's, or one that suits the
        data.
    data_unit: The unit of data with no crs, such as mm, in or ft. The default is a DXF's own, else mm
        with keep_coordinates, else m.
    keep_coordinates: Put the data's zero at the device's, and draw at full size unless there is a
        scale. What does not fit is an error. The default is False.
    frame: Draw the frame, with ticks and coordinates. The default is False.
    grid: YES, or the spacing of grid lines: in the map's units, in degrees for lon/lat, or such as 5km
        or 10deg. The default is False.
    graticule: YES, or a spacing in degrees: meridians and parallels on any projection, in place of
        grid. The default is False.
    title: A title above the map.
    scale_bar: Draw a scale bar below the map. The default is False.
    scale_bar_unit: One of auto, m, ft. Metres and kilometres, or feet and miles. AUTO follows the unit
        of the map's crs. The default is auto.
    legend: Draw a sample of each layer, or of each value of its pen_field, below the map. The default
        is False.
    north_arrow: Draw an arrow to true north, as it lies at the map's centre. The default is False.
    credit: Small text at the foot of the sheet, such as the data's source.
    tiles: Spread a map that does not fit at its scale over several sheets. The default is False.
    split: One of no, pens. pens writes a file for each pen. The default is False.
    axes: Draw a graph: x and y are scaled separately, and not projected. The default is False.
    x_title: The name of a graph's x axis.
    y_title: The name of a graph's y axis.
    frame_pen: The pen for the frame, grid, titles and scale bar. The default is 1.
    optimize: NO draws every line with each pen in the source's order and direction. The default is
        True.
    arcs: Draw curves as circular arcs: G2 and G3, HP-GL's AA, or SVG's. The default is False.
    pen_width: The width of every pen, or a list such as 0.2/0.5 with one for each. A line that fits
        inside it is left out, and lines within half of it are drawn once; 0 keeps all. The default is
        0.3mm.
    pens: How many pens there are. The default is the device's.
    pen_colors: The pens' colours, such as #000000/#a0522d, for SVG and for matching styles.
    device: One of generic, hp7475a, hp7550a, dxy, grbl, marlin, linuxcnc. The machine's unit, limits,
        pens, speeds and dialect. The default is generic.
    unit: The device's unit. The default is its profile's, or 0.01in for steps.
    limits: Where the pen can go: xmin/ymin/xmax/ymax in device units, or in millimetres for G-code.
    origin: Where the device's zero is: LOWER_LEFT, CENTER, or x/y in millimetres from the sheet's lower
        left.
    show_travel: SVG: add a layer of the pen-up moves. The default is False.
    feed: The drawing speed in mm a minute. The default is 3000 for G-code, and the plotter's own for
        HP-GL.
    travel_feed: G-code: the pen-up speed. The default is the machine's rapid.
    acceleration: For the estimate of time, in mm a second squared. The default is the device's.
    pen_lift: One of z, servo. G-code: how the pen is raised. servo_down and servo_up imply SERVO. The
        default is z.
    z_up: G-code: Z with the pen up. The default is 3.
    z_down: G-code: Z with the pen down. The default is 0.
    plunge_feed: G-code: the speed of lowering Z. The default is 1000.
    servo_down: G-code: the S of the M3, or of Marlin's M280, that lowers the pen. The default is 1000.
    servo_up: G-code: the S that raises the pen. The default is M5, or 90 for Marlin.
    dwell: G-code: seconds to wait for the servo. The default is 0.2.
    gcode_header: Lines that go first. In these templates, \\n starts a line and {pen} is the pen's
        number.
    gcode_footer: Lines in place of going home and M2.
    gcode_pen_up: Lines that raise the pen.
    gcode_pen_down: Lines that lower the pen.
    gcode_pen_change: Lines in place of the pause for a change of pen.
    pen_field: A field of pen numbers. With other values, each different one gets a pen.
    label_field: A field to write beside points, along lines and inside polygons.
    label_priority_field: A field of numbers: the highest in a layer is named first. The default is the
        largest or longest feature.
    rank_field: A field that chooses among the list of width: numbers, of which the largest comes first,
        OpenStreetMap's highway, or those in ranks. The default is is_index.
    pen: The pen. By default each layer takes the next one.
    color: Take the pen that is nearest to this #RRGGBB. White draws nothing.
    dash: Lengths of dashes and gaps, such as 3/1 in millimetres; 0 is a dot, and 5g is in the map's
        units.
    width: The width of lines and borders, which take several strokes if it is over the pen's. A list
        such as 0.9/0.6/0.3 goes by rank.
    ranks: The values of rank_field from the most important, such as main/side/path.
    outline: Draw lines and the borders of polygons. The default is True.
    marker: One of none, circle, square, triangle, diamond, plus, cross, dot. The symbol for points. The
        default is circle.
    marker_size: The width of the symbol for points. The default is 1.5mm.
    hatch: One of no, yes, cross, solid. Fill polygons with lines, with two sets of them, or solid. The
        default is False.
    hatch_angle: The direction of the hatch lines, in degrees anticlockwise. The default is 45.
    hatch_spacing: The distance between the hatch lines. The default is 1.5mm.
    hatch_pen: The pen for hatching. The default is the feature's pen.
    hatch_color: Hatch with the pen that is nearest to this #RRGGBB.
    hatch_join: Join the lines along the border into zigzags, to save lifts of the pen. The default is
        True.
    mask: Polygons hide what lies under them: earlier layers, and earlier features of their own. The
        default is False.
    depression_ticks: Tick the inner side of closed lines whose field `depression` is 1. The default is
        True.
    label_size: The height of capitals. The default is 2mm.
    label_min_size: The height of a label that finds no good place at full size. The default is three
        quarters of it, and at least five pen widths; numbers on lines and points keep their size.
    label_place: One of auto, gap, beside, fixed, clear. AUTO puts numbers in a gap in their line, and
        words beside it. FIXED keeps a point's label at its anchor, whatever is there. CLEAR is a gap
        that may break the intermediate contours beside it. The default is auto.
    label_rank: Layers of rank 1 are labelled first. By default they go in their order, and layers of
        numbers last.
    label_uphill: Set a contour's number with its top towards higher ground, in place of upright. The
        default is False.
    label_decimals: Write numbers with this many decimals.
    label_spacing: The distance between repeats along a line. The default is 120mm.
    label_angle: The angle of the labels of points and polygons. Unless it is given, a name may be
        turned to fit a narrow polygon. The default is 0.
    label_anchor: The part of a label that is at its point, as in a style string: 1 is the lower left, 5
        the middle, 9 the upper right.
    label_dx: How far right of its point a label's anchor is. The default is 0mm.
    label_dy: How far above its point a label's anchor is. The default is 0mm.
    label_stretch: The width of the letters, over the font's own. The default is 1.
    label_pen: The pen for labels. The default is the feature's pen.
    label_color: Write labels with the pen that is nearest to this #RRGGBB.
    legend_text: The layer's name in the legend, or one for each value of pen_field in order, as in
        Path/Road.
    progress: True draws a bar. A function gets the share done, from 0 to 1, or a negative number where
        that is not known; an exception from it cancels the job.
    source_crs: What the coordinates mean, where the features have no CRS of their own. It needs pyproj.
    for_layers: Keywords for single layers of a map, by the layer's name, as in {'roads':
        dict(tolerance=5)}.
    """
