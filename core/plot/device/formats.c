/* The format that a file's name stands for. */
#include "base/array.h"
#include "base/option_table.h"
#include "base/text.h"
#include "plot/device/profiles.h"

static const struct {
    const char *key, *name;
    const char *extensions; /* those that are its own, and not shared with another format */
} formats[] = {[HL_PLOT_HPGL] = {"HPGL", "HP-GL", "hpgl/plt"},
               [HL_PLOT_GCODE] = {"GCODE", "G-code", "gcode/ngc"},
               [HL_PLOT_SVG] = {"SVG", "SVG", "svg"},
               [HL_PLOT_STEPS] = {"STEPS", "steps", "steps"}};

#define SHARED_BY_GCODE "nc/gc/gco/tap"
/* Documents, pictures, drawings, GIS data and archives. Any name that is not here may be a user's own. */
#define OF_OTHER_FORMATS                                                                                     \
    "pdf/ps/eps/ai/emf/wmf/cgm/svgz/htm/html/xml/doc/docx/odt/odg/ods/xls/xlsx/"                             \
    "png/jpg/jpeg/jp2/gif/bmp/tif/tiff/webp/dxf/dwg/dwf/dgn/stl/step/stp/igs/iges/"                          \
    "hpk/shp/shx/dbf/prj/gpkg/sqlite/db/gdb/fgb/json/geojson/geojsonl/geojsons/topojson/gml/kml/kmz/gpx/"    \
    "tab/mif/mid/csv/tsv/xyz/vrt/osm/pbf/mvt/mbtiles/pmtiles/parquet/arrow/feather/gmt/sql/zip/gz/tar/7z"

static bool is_listed(const char *extension, const char *list)
{
    int length = 0;
    const char *name = NULL;
    for (int i = 0; (name = hl_choice_name(list, i, &length)); i++)
        if (hl_is_name(extension, name, (size_t)length))
            return true;
    return false;
}

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strpbrk(dot, "/\\") ? dot + 1 : "";
}

hl_status hl_plot_choose_format(const char *path, bool is_given, hl_plot_options *options, hl_error *error)
{
    const char *extension = extension_of(path);
    if (is_listed(extension, OF_OTHER_FORMATS))
        return hl_fail(error, HL_INVALID,
                       "a plot cannot be written as .%s, which is another format's extension: name it .hpgl, "
                       ".gcode, .svg or .steps. An SVG can be converted to PDF or to a picture",
                       extension);
    for (size_t format = 0; format < HL_COUNT(formats); format++) {
        if (!is_listed(extension, formats[format].extensions))
            continue;
        if (is_given && (size_t)options->format != format)
            return hl_fail(error, HL_INVALID,
                           "FORMAT=%s does not match .%s, which is the extension of %s: change one of them",
                           formats[options->format].key, extension, formats[format].name);
        options->format = (hl_plot_format)format;
        return HL_OK;
    }
    if (!is_given) {
        bool gcode = is_listed(extension, SHARED_BY_GCODE) || hl_speaks_gcode(options->device);
        options->format = gcode ? HL_PLOT_GCODE : HL_PLOT_HPGL;
    }
    return HL_OK;
}
