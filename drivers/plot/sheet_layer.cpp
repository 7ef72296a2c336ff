#include "plot/sheet_layer.h"

#include <cmath>

#include "common/dxf.h"
#include "common/fields.h"
#include "common/observer.h"
#include "plot/dxf_source.h"
#include "plot/style.h"

namespace hyperline
{

SheetLayer::SheetLayer(WritingDataset &sheet, hl_plot &plot, const char *name,
                       const OGRGeomFieldDefn &geometry, Options options)
    : LayerBase(sheet, name), sheet_(sheet), plot_(plot), options_(std::move(options)),
      place_(std::string(sheet.GetDescription()) + ", layer " + name)
{
    options_.expectNoneOf({hl_plot_option_table()}, "is for the sheet: give it with -dsco");
    options_.expectAmong({hl_plot_style_table(), hl_plot_field_table()}, "PLOT");
    fields_ = options_.parseOwn<hl_plot_fields>(hl_plot_field_table());
    styleFor({});
    if (geometry.GetType() != wkbNone)
        addGeometryField(geometry);
}

int SheetLayer::TestCapability(const char *capability) HL_CONST_3_12
{
    return isOneOf(capability, {OLCSequentialWrite, OLCCreateField, OLCCreateGeomField, OLCStringsAsUTF8,
                                OLCCurveGeometries, OLCMeasuredGeometries, OLCZGeometries});
}

OGRErr SheetLayer::CreateField(HL_CONST_3_9 OGRFieldDefn *field, int)
{
    return attempt(place_.c_str(), [&] { definition_->AddFieldDefn(field); });
}

void SheetLayer::addGeometryField(const OGRGeomFieldDefn &field)
{
    size_t number = 0;
    call(hl_plot_add_layer, &plot_, GetDescription(),
         isDefined(field.GetSpatialRef()) ? wktOf(field.GetSpatialRef()).c_str() : nullptr, &number);
    numbers_.push_back(number);
    onPaper_ = hl_plot_layer_is_on_paper(&plot_, number);
    definition_->AddGeomFieldDefn(&field);
}

OGRErr SheetLayer::CreateGeomField(HL_CONST_3_9 OGRGeomFieldDefn *field, int)
{
    const OGRErr result = attempt(place_.c_str(), [&] { addGeometryField(*field); });
    if (result != OGRERR_NONE)
        sheet_.spoil();
    return result;
}

// The layer's options win over a style string's.
size_t SheetLayer::styleFor(const std::vector<std::string> &fromString)
{
    if (const auto known = styles_.find(fromString); known != styles_.end())
        return known->second;
    Options options;
    for (const std::string &pair : fromString)
        options.add(pair);
    options.add(options_);
    const auto style = options.parseOwn<hl_plot_style>(hl_plot_style_table());
    size_t number = 0;
    call(hl_plot_add_style, &plot_, &style, &number);
    return styles_[fromString] = number;
}

// Empty where the feature has no such value.
static std::string textOf(const OGRFeature &feature, const char *name)
{
    const int field = name ? feature.GetFieldIndex(name) : -1;
    if (field < 0 || !feature.IsFieldSetAndNotNull(field))
        return "";
    const OGRFieldDefn &definition = *feature.GetFieldDefnRef(field);
    if (definition.GetType() != OFTReal)
        return feature.GetFieldAsString(field);
    const double value = feature.GetFieldAsDouble(field);
    return std::isnan(value) ? "" : CPLSPrintf(std::abs(value) < 1e5 ? "%.7g" : "%.12g", value + 0.0);
}

// A number that is to be rounded keeps all of its digits until then.
std::string SheetLayer::labelIn(const OGRFeature &feature, const char *name) const
{
    std::string text = textOf(feature, name);
    if (text.empty() || !options_.has("LABEL_DECIMALS") ||
        feature.GetFieldDefnRef(feature.GetFieldIndex(name))->GetType() != OFTReal)
        return text;
    return CPLSPrintf("%.17g", feature.GetFieldAsDouble(name));
}

// Sets the style's number, and returns the label.
std::string SheetLayer::applyStyle(const OGRFeature &feature, hl_plot_feature &drawn)
{
    const char *text = fields_.styles ? feature.GetStyleString() : nullptr;
    if (!text || !*text) {
        drawn.style = styleFor({});
        return labelIn(feature, fields_.label_field);
    }
    StyleString style(text, onPaper_);
    if (!fields_.pen_field && !namesPen())
        style.options.insert(style.options.end(), style.ownColors.begin(), style.ownColors.end());
    drawn.style = styleFor(style.options);
    if (fields_.label_field)
        return labelIn(feature, fields_.label_field);
    // Not every text survives GDAL's reading of a style string.
    if (onPaper_ && !textOf(feature, "text").empty())
        return textOf(feature, "text");
    const bool named = style.label.size() > 2 && style.label.front() == '{' && style.label.back() == '}';
    return named ? labelIn(feature, style.label.substr(1, style.label.size() - 2).c_str()) : style.label;
}

// The pen value, and what the legend calls it.
std::pair<std::string, std::string> SheetLayer::penOf(const OGRFeature &feature) const
{
    const char *name = fields_.pen_field ? fields_.pen_field : onPaper_ && !namesPen() ? "pen" : nullptr;
    const std::string value = textOf(feature, name);
    if (value.empty())
        return {};
    const OGRFieldDefn &field = *feature.GetFieldDefnRef(feature.GetFieldIndex(name));
    const std::string fieldName = field.GetNameRef();
    if (field.GetSubType() == OFSTBoolean)
        return value == "0" ? std::pair("1", "not " + fieldName) : std::pair("2", fieldName);
    return {value, field.GetType() == OFTString ? value : fieldName + " " + value};
}

// A feature with no value comes after those that have one. A layer without the field has the usual priority.
static double priorityOf(const OGRFeature &feature, const char *name)
{
    const int field = name ? feature.GetFieldIndex(name) : -1;
    return field < 0 ? 0 : numberIn(feature, field);
}

void SheetLayer::draw(const OGRFeature &feature)
{
    if (feature.GetGeomFieldCount() != definition_->GetGeomFieldCount())
        throw Failure("the feature was made for a layer with other fields");
    hl_plot_feature drawn = {sizeof drawn};
    const std::string label = applyStyle(feature, drawn);
    const auto [pen, legend] = penOf(feature);
    drawn.pen_value = pen.c_str();
    drawn.legend = legend.c_str();
    drawn.label = label.c_str();
    const std::string rank = textOf(feature, fields_.rank_field);
    drawn.rank_value = rank.c_str();
    drawn.minor = textOf(feature, "is_index") == "0";
    drawn.priority = priorityOf(feature, fields_.priority_field);
    drawn.depression = isOneOf(textOf(feature, "depression").c_str(), {"1", "true", "yes"});
    if (count_ == 0 && isFromDxf(*definition_)) {
        fromDxf_ = true;
        hl_plot_declare_unit(&plot_, unitOfLastDxf());
    }
    const Geometry arc = fromDxf_ && isFromDxf(*feature.GetDefnRef()) ? trueArcOf(feature) : nullptr;
    for (int i = 0; i < feature.GetGeomFieldCount(); i++) {
        const OGRGeometry *geometry = arc && i == 0 ? arc.get() : feature.GetGeomFieldRef(i);
        if (fromDxf_ && geometry)
            findChordedArcs(*geometry, drawn);
        const OGRSpatialReference *crs = definition_->GetGeomFieldDefn(i)->GetSpatialRef();
        Geometry swapped;
        if (geometry && crs && crs->IsGeographic() && latitudeComesFirst(*crs)) {
            swapped.reset(geometry->clone());
            swapped->swapXY();
        }
        exportWkb(swapped ? swapped.get() : geometry, wkb_);
        drawn.layer = numbers_[static_cast<size_t>(i)];
        call(hl_plot_add_wkb, &plot_, feature.GetFID() == OGRNullFID ? count_ + 1 : feature.GetFID(),
             wkb_.data(), wkb_.size(), &drawn);
    }
    count_++;
}

OGRErr SheetLayer::ICreateFeature(OGRFeature *feature)
{
    return attempt(place_.c_str(), [&] {
        checkForCancel();
        draw(*feature);
        sheet_.resume();
    });
}

OGRErr SheetLayer::SyncToDisk()
{
    CPLError(CE_Failure, CPLE_NotSupported, "%s: a plot is laid out as a whole, so it is saved only at close",
             place_.c_str());
    return OGRERR_UNSUPPORTED_OPERATION;
}

} // namespace hyperline
