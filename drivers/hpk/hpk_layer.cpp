#include "hpk/hpk_layer.h"

#include "common/dxf.h"
#include "common/lineage.h"
#include "common/observer.h"
#include "hpk/hpk_dataset.h"
#include "hpk/schema.h"
#include "hpk/values.h"

namespace hyperline
{

HpkLayer::HpkLayer(HpkDataset &dataset, hl_hpk_layer *layer)
    : LayerBase(dataset, findProperty(hl_hpk_layer_properties(layer), "name")), dataset_(dataset),
      layer_(layer), place_(std::string(dataset.GetDescription()) + ", layer " + definition_->GetName()),
      fidColumn_(findProperty(hl_hpk_layer_properties(layer), "fid"))
{
    OGRLayer::SetMetadata(readMetadata(hl_hpk_layer_properties(layer)).List());
    for (size_t column = 0; column < hl_hpk_field_count(layer); column++) {
        const auto field = readField(hl_hpk_field_properties(layer, column));
        const bool style = EQUAL(findProperty(hl_hpk_field_properties(layer, column), "role"), "style");
        if (columnTypeOf(style ? OFTString : field->GetType()) != hl_hpk_field_column(layer, column))
            throw Failure(std::string("the file is damaged: field ") + field->GetNameRef() +
                          " has the wrong type");
        if (style) {
            styleColumn_ = column;
        } else {
            definition_->AddFieldDefn(field.get());
            columns_.push_back(column);
        }
    }
    for (size_t i = 0; i < hl_hpk_geometry_count(layer); i++)
        definition_->AddGeomFieldDefn(readGeometryField(hl_hpk_geometry_properties(layer, i)));
}

OGRErr HpkLayer::SetAttributeFilter(const char *query)
{
    filter_.reset();
    const OGRErr result = OGRLayer::SetAttributeFilter(query);
    if (result != OGRERR_NONE || !m_poAttrQuery)
        return result;
    return attempt(place_.c_str(), [&] { filter_.emplace(*m_poAttrQuery, *definition_, columns_); });
}

void HpkLayer::prepareToRead(Purpose purpose)
{
    checkForCancel();
    const bool reading = purpose == Purpose::reading;
    wantedFields_.clear();
    for (int i = 0; i < definition_->GetFieldCount(); i++) {
        const bool wanted =
            (reading && !definition_->GetFieldDefn(i)->IsIgnored()) || (filter_ && filter_->uses(i));
        hl_hpk_want_field(layer_, columns_[static_cast<size_t>(i)], wanted);
        if (wanted)
            wantedFields_.push_back(i);
    }
    wantsGeometry_ = false;
    for (int i = 0; i < definition_->GetGeomFieldCount(); i++) {
        const bool wanted = (reading && !definition_->GetGeomFieldDefn(i)->IsIgnored()) ||
                            (m_poFilterGeom && i == m_iGeomFieldFilter) ||
                            (filter_ && filter_->needsWholeFeature());
        hl_hpk_want_geometry(layer_, static_cast<size_t>(i), wanted);
        wantsGeometry_ |= wanted;
        if (!remembered_) {
            hl_hpk_packing packing;
            hl_hpk_get_packing(layer_, static_cast<size_t>(i), &packing);
            Lineage::remember(packing);
        }
    }
    remembered_ = true;
}

void HpkLayer::setFields(OGRFeature &feature, const hl_hpk_feature &stored) const
{
    feature.SetFID(stored.id);
    for (const int field : wantedFields_)
        setValue(feature, field, stored.fields[columns_[static_cast<size_t>(field)]]);
    if (styleColumn_ && stored.fields[*styleColumn_].state == HL_HPK_SET) {
        const hl_hpk_value &style = stored.fields[*styleColumn_];
        feature.SetStyleString(std::string(static_cast<const char *>(style.data), style.size).c_str());
    }
}

void HpkLayer::setGeometries(OGRFeature &feature, const hl_hpk_feature &stored)
{
    if (!wantsGeometry_)
        return;
    call(hl_hpk_read_geometries, layer_);
    for (int i = 0; i < definition_->GetGeomFieldCount(); i++) {
        const OGRGeomFieldDefn *field = definition_->GetGeomFieldDefn(i);
        const hl_hpk_value &wkb = stored.geometries[i];
        feature.SetGeomFieldDirectly(i, importWkb(wkb.data, wkb.size, field->GetSpatialRef()).release());
    }
}

// The tests run from the cheapest to the dearest.
Feature HpkLayer::nextMatch()
{
    const hl_box box = {m_sFilterEnvelope.MinX, m_sFilterEnvelope.MinY, m_sFilterEnvelope.MaxX,
                        m_sFilterEnvelope.MaxY};
    const bool byFields = filter_ && !filter_->needsWholeFeature();
    for (;;) {
        const hl_hpk_feature *stored = nullptr;
        dataset_.temporaryFiles().call(hl_hpk_next, layer_, &position_,
                                       static_cast<size_t>(m_iGeomFieldFilter),
                                       m_poFilterGeom ? &box : nullptr, &stored);
        if (!stored)
            return nullptr;
        if (filter_ && !filter_->mayAccept(*stored))
            continue;
        auto feature = std::make_unique<OGRFeature>(definition_);
        setFields(*feature, *stored);
        if (byFields && !m_poAttrQuery->Evaluate(feature.get()))
            continue;
        setGeometries(*feature, *stored);
        if (byFields ? FilterGeometry(feature->GetGeomFieldRef(m_iGeomFieldFilter)) : passesFilters(*feature))
            return feature;
    }
}

OGRFeature *HpkLayer::GetNextFeature()
{
    Feature feature;
    guarded(place_.c_str(), [&] {
        prepareToRead(Purpose::reading);
        feature = nextMatch();
        if (feature && (isFiltered() || styleColumn_))
            clearIgnored(*feature);
    });
    return feature.release();
}

OGRFeature *HpkLayer::GetFeature(GIntBig id)
{
    Feature feature;
    guarded(place_.c_str(), [&] {
        const hl_hpk_feature *stored = nullptr;
        prepareToRead(Purpose::reading);
        dataset_.temporaryFiles().call(hl_hpk_find, layer_, id, &stored);
        if (!stored)
            return;
        auto found = std::make_unique<OGRFeature>(definition_);
        setFields(*found, *stored);
        setGeometries(*found, *stored);
        clearIgnored(*found);
        feature = std::move(found);
    });
    return feature.release();
}

OGRErr HpkLayer::SetNextByIndex(GIntBig index)
{
    if (isFiltered())
        return OGRLayer::SetNextByIndex(index);
    position_ = static_cast<uint64_t>(index);
    return position_ < hl_hpk_feature_count(layer_) || index == 0 ? OGRERR_NONE : OGRERR_NON_EXISTING_FEATURE;
}

GIntBig HpkLayer::GetFeatureCount(int force)
{
    if (!isFiltered())
        return static_cast<GIntBig>(hl_hpk_feature_count(layer_));
    GIntBig count = 0;
    const bool counted = force && guarded(place_.c_str(), [&] {
                             prepareToRead(Purpose::counting);
                             for (position_ = 0; nextMatch(); count++)
                                 checkForCancel();
                             position_ = 0;
                         });
    return counted ? count : -1;
}

bool HpkLayer::knownExtent(int field, OGREnvelope &extent)
{
    hl_box box;
    if (field < 0 || !hl_hpk_extent(layer_, static_cast<size_t>(field), &box))
        return false;
    extent = OGREnvelope();
    extent.Merge(box.xmin, box.ymin);
    extent.Merge(box.xmax, box.ymax);
    return true;
}

int HpkLayer::TestCapability(const char *capability) HL_CONST_3_12
{
    if (isOneOf(capability, {OLCSequentialWrite, OLCCreateField, OLCCreateGeomField}))
        return dataset_.GetAccess() == GA_Update;
    if (isOneOf(capability, {OLCFastFeatureCount, OLCFastSetNextByIndex}))
        return !isFiltered();
    return isOneOf(capability, {OLCRandomRead, OLCFastSpatialFilter, OLCFastGetExtent, OLCStringsAsUTF8,
                                OLCIgnoreFields, OLCCurveGeometries, OLCMeasuredGeometries, OLCZGeometries});
}

CPLStringList HpkLayer::report() const
{
    Bytes properties;
    CPLStringList items;
    hl_hpk_report(layer_, &properties);
    const char *key = nullptr, *value = nullptr;
    for (size_t offset = 0; hl_property_next(&properties, &offset, &key, &value);)
        items.AddNameValue(key, value);
    if (hl_hpk_geometry_count(layer_)) {
        hl_hpk_packing packing;
        hl_hpk_get_packing(layer_, 0, &packing);
        items.AddNameValue(Lineage::lastPackingKey, Lineage::lastPackingOf(packing).c_str());
    }
    return items;
}

CPLErr HpkLayer::SetMetadata(HL_LIST_3_13 metadata, const char *domain)
{
    // A script that edits an old layer's metadata passes the layer's own report back.
    if ((!domain || !*domain) && !hl_hpk_feature_count(layer_) &&
        !OGRLayer::GetMetadataItem("PACKING_FACTOR")) {
        declared_ = Lineage::declaredBy(metadata);
        inherited_.reset();
    }
    return OGRLayer::SetMetadata(metadata, domain);
}

HL_LIST_3_13 HpkLayer::GetMetadata(const char *domain)
{
    if (!domain || !*domain) {
        const CPLStringList items = report();
        for (int i = 0; i < items.size(); i++) {
            const std::string key(items[i], strcspn(items[i], "="));
            const char *value = items.FetchNameValue(key.c_str()),
                       *shown = OGRLayer::GetMetadataItem(key.c_str());
            if (!shown || strcmp(shown, value) != 0)
                OGRLayer::SetMetadataItem(key.c_str(), value);
        }
    }
    return OGRLayer::GetMetadata(domain);
}

const char *HpkLayer::GetMetadataItem(const char *key, const char *domain)
{
    return CSLFetchNameValue(GetMetadata(domain), key);
}

bool HpkLayer::updateDescription()
{
    // The report is worked out on reading; one that ogr2ogr has copied from another file would be stale.
    const CPLStringList reported = report();
    CPLStringList metadata;
    for (CSLConstList item = OGRLayer::GetMetadata(); item && *item; item++)
        if (reported.FindName(std::string(*item, strcspn(*item, "=")).c_str()) < 0)
            metadata.AddString(*item);
    Bytes described;
    hl_property_add(&described, "name", definition_->GetName());
    hl_property_add(&described, "fid", fidColumn_.c_str());
    describeMetadata(metadata.List(), &described);
    return replaceProperties(hl_hpk_layer_properties(layer_), described);
}

// ogr2ogr goes on after a failure here, and would leave the field out.
OGRErr HpkLayer::changeSchema(const std::function<void()> &change)
{
    const OGRErr result = attempt(place_.c_str(), [&] {
        dataset_.beginChange();
        change();
    });
    if (result != OGRERR_NONE && dataset_.GetAccess() == GA_Update)
        dataset_.spoil();
    return result;
}

OGRErr HpkLayer::CreateField(HL_CONST_3_9 OGRFieldDefn *field, int)
{
    return changeSchema([&] {
        const size_t column = hl_hpk_field_count(layer_);
        call(hl_hpk_add_field, layer_, field->GetNameRef(), OGRFieldDefn::GetFieldTypeName(field->GetType()));
        describeField(*field, hl_hpk_field_properties(layer_, column));
        definition_->AddFieldDefn(field);
        columns_.push_back(column);
    });
}

void HpkLayer::addStyleColumn()
{
    const size_t column = hl_hpk_field_count(layer_);
    call(hl_hpk_add_field, layer_, "OGR_STYLE", "String");
    hl_property_add(hl_hpk_field_properties(layer_, column), "role", "style");
    styleColumn_ = column;
}

void HpkLayer::addGeometryField(const OGRGeomFieldDefn &field)
{
    auto added = std::make_unique<OGRGeomFieldDefn>(&field);
    added->SetType(OGR_GT_GetLinear(field.GetType()));
    const hl_ground ground = groundOf(field.GetSpatialRef());
    call(hl_hpk_add_geometry, layer_, field.GetNameRef(), isoCodeOf(added->GetType()),
         wktOf(field.GetSpatialRef()).c_str(), &ground);
    hl_bytes *properties = hl_hpk_geometry_properties(layer_, hl_hpk_geometry_count(layer_) - 1);
    describeGeometryField(field, properties);
    added->SetName(findProperty(properties, "name")); // GEOMETRY_NAME may have changed it
    definition_->AddGeomFieldDefn(std::move(added));
    inherited_.reset();
}

OGRErr HpkLayer::CreateGeomField(HL_CONST_3_9 OGRGeomFieldDefn *field, int)
{
    return changeSchema([&] { addGeometryField(*field); });
}

void HpkLayer::inherit()
{
    if (inherited_ == Lineage::generation())
        return;
    inherited_ = Lineage::generation();
    const std::vector<hl_hpk_packing> remembered = Lineage::remembered();
    for (int i = 0; i < definition_->GetGeomFieldCount(); i++) {
        const hl_ground ground = groundOf(definition_->GetGeomFieldDefn(i)->GetSpatialRef());
        // The report is that of the first geometry field.
        const hl_hpk_packing *declared = declared_ && i == 0 ? &*declared_ : nullptr;
        const bool complete = declared && declared->lattice > 0;
        call(hl_hpk_set_source_packing, layer_, static_cast<size_t>(i), &ground, declared,
             complete ? declared : remembered.data(), complete ? 1 : remembered.size());
    }
}

// The chords that GDAL makes of a drawing's arcs are all that the file can know of them.
void HpkLayer::checkDxfChords(const OGRFeature &feature)
{
    if (!watchesChords_)
        watchesChords_ = isFromDxf(*definition_) && definition_->GetGeomFieldCount() > 0;
    if (!*watchesChords_ || !feature.GetGeometryRef())
        return;
    const ChordRun chords = widestChordRun(*feature.GetGeometryRef(), usualArcStep);
    hl_hpk_packing packing;
    hl_hpk_get_packing(layer_, 0, &packing);
    const double allowed = HL_ARC_SHARE * packing.lattice;
    // No step is worth giving for the default tolerance of a layer with no CRS, which stands for "exact".
    if (chords.error <= allowed || allowed < 1e-7 * chords.radius)
        return;
    watchesChords_ = false;
    // Half of the step that would do for this arc also does for one of four times its radius.
    const double step = std::sqrt(2 * allowed / chords.radius) * 180 / M_PI;
    CPLError(
        CE_Warning, CPLE_AppDefined,
        "%s: GDAL has read the drawing's arcs as chords, which lie %.3g from them on top of the tolerance: "
        "add --config OGR_ARC_STEPSIZE %.2g",
        place_.c_str(), chords.error, step);
}

// A script that fills one feature object again and again passes back the id that it was last given. The mark
// tells that object from another one that asks for the same id.
constexpr const char *assignedIdMark = "application/x-hyperline-assigned-id";

bool HpkLayer::hasStaleId(const OGRFeature &feature) const
{
    const char *mark = feature.GetNativeMediaType();
    return feature.GetFID() == lastAssignedId_ && mark && strcmp(mark, assignedIdMark) == 0;
}

OGRErr HpkLayer::ICreateFeature(OGRFeature *feature)
{
    return attempt(place_.c_str(), [&] {
        checkForCancel();
        dataset_.beginChange();
        inherit();
        checkDxfChords(*feature);
        if (feature->GetFieldCount() != definition_->GetFieldCount() ||
            feature->GetGeomFieldCount() != definition_->GetGeomFieldCount())
            throw Failure("the feature was made for a layer with other fields: make it from this layer's "
                          "definition, after the last field is added");
        const char *style = feature->GetStyleString();
        if (style && !styleColumn_)
            addStyleColumn();
        values_.assign(hl_hpk_field_count(layer_), hl_hpk_value());
        buffers_.resize(columns_.size());
        for (size_t i = 0; i < columns_.size(); i++)
            values_[columns_[i]] = valueOf(*feature, static_cast<int>(i), buffers_[i]);
        if (style && styleColumn_)
            values_[*styleColumn_] = {HL_HPK_SET, 0, 0, style, strlen(style)};
        wkb_.resize(hl_hpk_geometry_count(layer_));
        geometries_.resize(wkb_.size());
        for (size_t i = 0; i < wkb_.size(); i++) {
            exportWkb(feature->GetGeomFieldRef(static_cast<int>(i)), wkb_[i]);
            geometries_[i] = {HL_HPK_SET, 0, 0, wkb_[i].data(), wkb_[i].size()};
        }
        const bool automatic = feature->GetFID() == OGRNullFID || hasStaleId(*feature);
        hl_hpk_feature added = {automatic ? GIntBig{HL_HPK_NO_ID} : feature->GetFID(), values_.data(),
                                geometries_.data()};
        dataset_.temporaryFiles().call(hl_hpk_add_feature, layer_, &added);
        feature->SetFID(added.id);
        lastAssignedId_ = automatic ? added.id : OGRNullFID;
        if (automatic && !feature->GetNativeMediaType())
            feature->SetNativeMediaType(assignedIdMark);
    });
}

OGRErr HpkLayer::SyncToDisk()
{
    return attempt(place_.c_str(), [&] { dataset_.checkpoint(); });
}

OGRErr HpkLayer::refuseEdit() const
{
    CPLError(CE_Failure, CPLE_NotSupported,
             "%s: packed features cannot be changed or deleted one by one; write the layer anew",
             place_.c_str());
    return OGRERR_UNSUPPORTED_OPERATION;
}

} // namespace hyperline
