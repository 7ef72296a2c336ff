#include "process/shared/redrawn_layer.h"

#include <utility>

#include "common/lineage.h"
#include "process/shared/overflow.h"
#include "process/shared/prefix_dataset.h"

namespace hyperline
{

RedrawnLayer::RedrawnLayer(ProcessDataset &dataset, OGRLayer &source, std::unique_ptr<Redrawing> redrawing)
    : DerivedLayer(dataset, source.GetName()), source_(source), redrawing_(std::move(redrawing)),
      whole_(plan().needsWholeLayer && source.GetGeomType() != wkbNone),
      reader_(source, *redrawing_, reporter_), stream_(reader_),
      mapReporter_(dataset.driverName(), dataset.showsProgress()), map_{this}
{
    defineFields();
    OGRLayer::SetMetadata(source.GetMetadata());
}

static OGRwkbGeometryType resultType(OGRwkbGeometryType given, const Redrawing::Plan &plan)
{
    const OGRwkbGeometryType linear = OGR_GT_GetLinear(given), flat = wkbFlatten(linear);
    if (plan.changesType)
        return OGR_GT_SetModifier(wkbUnknown, wkbHasZ(given), wkbHasM(given));
    if (plan.mayJoin && !plan.listsOmitted && (flat == wkbLineString || flat == wkbPolygon))
        return OGR_GT_GetCollection(linear);
    return linear;
}

void RedrawnLayer::defineFields()
{
    OGRFeatureDefn &given = *source_.GetLayerDefn();
    for (int i = 0; i < given.GetFieldCount(); i++) {
        OGRFieldDefn field(given.GetFieldDefn(i));
        if (plan().listsOmitted && isOneOf(field.GetNameRef(), {"rule", "taken_by"}))
            while (given.GetFieldIndex(field.GetNameRef()) >= 0)
                field.SetName((std::string("source_") + field.GetNameRef()).c_str());
        definition_->AddFieldDefn(&field);
    }
    if (plan().listsOmitted) {
        addField("rule", OFTString);
        addField("taken_by", OFTInteger64);
    }
    for (int i = 0; i < given.GetGeomFieldCount(); i++) {
        auto field = std::make_unique<OGRGeomFieldDefn>(given.GetGeomFieldDefn(i));
        field->SetType(resultType(field->GetType(), plan()));
        definition_->AddGeomFieldDefn(std::move(field));
    }
    if (plan().drawsArcs)
        useCurves();
}

void RedrawnLayer::formMap(ProcessDataset &dataset)
{
    std::vector<RedrawnLayer *> map;
    std::vector<std::string> names;
    for (const auto &layer : dataset.layers()) {
        names.emplace_back(layer->GetName());
        auto *member = dynamic_cast<RedrawnLayer *>(layer.get());
        if (!member || !member->whole_ || !member->plan().joinsMap)
            continue;
        map.push_back(member);
        checkSameCrs(*map[0], member->GetName(), member->GetSpatialRef());
    }
    dataset.choices().checkNames(names);
    for (RedrawnLayer *member : map) {
        member->map_ = map;
        // Whichever layer is read first meets the errors of them all, so those name their own layer.
        if (map.size() > 1)
            member->place_ = dataset.driverName();
    }
}

bool RedrawnLayer::mayOmit() const
{
    return std::any_of(map_.begin(), map_.end(), [](const auto *layer) { return layer->plan().mayOmit; });
}

std::optional<hl_length> RedrawnLayer::reach() const
{
    const bool bounded = std::all_of(map_.begin(), map_.end(),
                                     [](const auto *layer) { return layer->plan().reach.has_value(); });
    return bounded ? plan().reach : std::nullopt;
}

int RedrawnLayer::TestCapability(const char *capability) HL_CONST_3_12
{
    if (EQUAL(capability, OLCFastFeatureCount))
        return !isFiltered() && !mayOmit() && !plan().listsOmitted && source_.TestCapability(capability);
    if (EQUAL(capability, OLCFastGetExtent))
        return reach() && !plan().listsOmitted && source_.TestCapability(capability);
    if (EQUAL(capability, OLCStringsAsUTF8))
        return source_.TestCapability(capability);
    return EQUAL(capability, OLCRandomRead) ? whole_ && !fromCells_
                                            : DerivedLayer::TestCapability(capability);
}

GIntBig RedrawnLayer::GetFeatureCount(int force)
{
    return TestCapability(OLCFastFeatureCount) ? source_.GetFeatureCount(force)
                                               : DerivedLayer::GetFeatureCount(force);
}

bool RedrawnLayer::knownExtent(int field, OGREnvelope &extent)
{
    if (!TestCapability(OLCFastGetExtent) || isFiltered() || field < 0 ||
        field >= definition_->GetGeomFieldCount() || source_.GetExtent(field, &extent, FALSE) != OGRERR_NONE)
        return false;
    hl_box box = {extent.MinX, extent.MinY, extent.MaxX, extent.MaxY};
    const bool grown = guarded(place_.c_str(), [&] {
        const hl_ground ground = groundOf(definition_->GetGeomFieldDefn(field)->GetSpatialRef());
        call(hl_grow_by_length, &box, reach().value_or(hl_length{}), &ground);
    });
    extent.Merge(box.xmin, box.ymin);
    extent.Merge(box.xmax, box.ymax);
    return grown;
}

// A packed source's tolerance has to stay true of its first source, or go.
void RedrawnLayer::restatePackedTolerance()
{
    const auto packed = Lineage::declaredBy(OGRLayer::GetMetadata());
    if (!packed)
        return;
    SetMetadataItem("TOLERANCE", nullptr);
    if (const auto added = reach()) {
        const hl_ground ground = groundOf(GetSpatialRef());
        char text[64];
        hl_length_text(hl_length_sum(packed->bound, *added, &ground), text, sizeof text);
        SetMetadataItem("TOLERANCE", text);
    }
}

HL_LIST_3_13 RedrawnLayer::GetMetadata(const char *domain)
{
    if (!std::exchange(described_, true))
        guarded(place_.c_str(), [&] {
            restatePackedTolerance();
            if (!whole_ || !plan().findsMetadata)
                return;
            loadMap();
            const CPLStringList found = redrawing_->metadata();
            for (int i = 0; i < found.size(); i++) {
                const std::string key(found[i], strcspn(found[i], "="));
                SetMetadataItem(key.c_str(), found.FetchNameValue(key.c_str()));
            }
        });
    return OGRLayer::GetMetadata(domain);
}

const char *RedrawnLayer::GetMetadataItem(const char *name, const char *domain)
{
    return CSLFetchNameValue(GetMetadata(domain), name);
}

// Once a whole layer has had to be read again for a field, it is read with all of them.
OGRErr RedrawnLayer::SetIgnoredFields(HL_NAMES_3_9 names)
{
    const OGRErr result = OGRLayer::SetIgnoredFields(names);
    for (int i = 0; i < definition_->GetFieldCount(); i++)
        if (reader_.skips(static_cast<size_t>(i)) && !definition_->GetFieldDefn(i)->IsIgnored()) {
            halt();
            batch_ = {};
            fromCells_.reset();
            readsAllFields_ = whole_;
            ResetReading();
        }
    return result;
}

bool RedrawnLayer::check()
{
    halt();
    checkSource(source_);
    reader_.check();
    return definition_->GetGeomFieldCount() > 0;
}

void RedrawnLayer::restart()
{
    halt();
    checkSource(source_);
    batch_ = {};
    fromCells_.reset();
    rows_.clear();
    std::vector<bool> ignored(static_cast<size_t>(source_.GetLayerDefn()->GetFieldCount()));
    for (size_t i = 0; i < ignored.size(); i++)
        ignored[i] = definition_->GetFieldDefn(static_cast<int>(i))->IsIgnored() && !readsAllFields_;
    reader_.restart(ignored);
}

void RedrawnLayer::addTo(hl_map &map) const
{
    redrawing_->addLayer(map, source_.GetName(), groundOf(source_.GetSpatialRef()));
}

std::string RedrawnLayer::obstacleToCells() const
{
    if (definition_->GetGeomFieldCount() == 0)
        return "a layer with no geometry";
    if (definition_->GetGeomFieldCount() > 1)
        return "a layer with several geometry fields";
    Map map = newMap();
    addTo(*map);
    return redrawing_->obstacleToCells(*map);
}

void RedrawnLayer::show(CellResult result)
{
    fromCells_.emplace(std::move(result));
    ResetReading();
}

// Makes the results of all the layers of the map, unless this one has its own.
void RedrawnLayer::loadMap()
{
    if (batch_.last || fromCells_)
        return;
    Map map = newMap();
    std::vector<Batch> batches;
    Overflow overflow(map_[0]->plan(), map);
    // The failure of one layer names it, whichever layer is being read.
    const auto eachLayer = [this](const auto &step) {
        for (RedrawnLayer *layer : map_) {
            try {
                step(*layer);
            } catch (const Failure &failure) {
                if (map_.size() == 1)
                    throw;
                throw Failure(std::string("layer ") + layer->GetName() + ": " + failure.what());
            }
        }
    };
    eachLayer([&](RedrawnLayer &layer) {
        layer.restart();
        overflow.forbid(layer.obstacleToCells());
    });
    Reporter &reporter = map_.size() > 1 ? mapReporter_ : reporter_;
    size_t count = 0;
    const auto afterEach = [&](double shareOfLayer) {
        const double layersRead = static_cast<double>(batches.size() - 1) + shareOfLayer;
        if (count++ % 64 == 0 && shareOfLayer > 0)
            reporter.progress(readingShare * layersRead / static_cast<double>(map_.size()));
        overflow.watch(batches);
    };
    eachLayer([&](RedrawnLayer &layer) { layer.reader_.readAll(map, batches, afterEach); });
    if (const auto job = overflow.run(batches, reporter)) {
        for (size_t i = 0; i < map_.size(); i++) {
            map_[i]->fromCells_.emplace(job, i, i + 1);
            map_[i]->reader_.reportOnce(false);
        }
        return;
    }
    const MapResult result = redrawing_->run(*map, reporter.work(plan().threads));
    map.reset();
    for (size_t i = 0; i < map_.size(); i++) {
        RedrawnLayer &layer = *map_[i];
        batches[i].fields[0].result = result;
        layer.reader_.redraw(batches[i], layer.reporter_.work(plan().threads));
        layer.batch_ = std::move(batches[i]);
    }
    for (RedrawnLayer *layer : map_)
        layer->reportOnce();
}

void RedrawnLayer::rewind()
{
    next_ = 0;
    if (whole_)
        loadMap();
    else
        restart();
    if (fromCells_) {
        batch_ = {};
        fromCells_->rewind();
    }
}

// A line or polygon as the one member of a collection, in a layer of those.
static Geometry promoted(Geometry geometry, OGRwkbGeometryType layerType)
{
    const OGRwkbGeometryType own = wkbFlatten(geometry->getGeometryType());
    if (own == wkbLineString && wkbFlatten(layerType) == wkbMultiLineString)
        return Geometry(OGRGeometryFactory::forceToMultiLineString(geometry.release()));
    if (own == wkbPolygon && wkbFlatten(layerType) == wkbMultiPolygon)
        return Geometry(OGRGeometryFactory::forceToMultiPolygon(geometry.release()));
    if ((own == wkbCompoundCurve && wkbFlatten(layerType) == wkbMultiCurve) ||
        (own == wkbCurvePolygon && wkbFlatten(layerType) == wkbMultiSurface))
        return Geometry(OGRGeometryFactory::forceTo(geometry.release(), layerType));
    return geometry;
}

Feature RedrawnLayer::assemble(size_t row)
{
    std::optional<GIntBig> takenBy;
    const char *rule = batch_.omission(row, takenBy);
    if ((rule != nullptr) != plan().listsOmitted)
        return nullptr;
    auto feature = std::make_unique<OGRFeature>(definition_);
    batch_.features.fill(row, *feature);
    if (rule)
        feature->SetField("rule", rule);
    if (takenBy)
        feature->SetField("taken_by", *takenBy);
    for (int i = 0; i < definition_->GetGeomFieldCount(); i++) {
        const OGRGeomFieldDefn &field = *definition_->GetGeomFieldDefn(i);
        if (field.IsIgnored() && !m_poFilterGeom)
            continue;
        const Batch::Geometries &own = batch_.fields[static_cast<size_t>(i)];
        const hl_shapes *shapes =
            rule && own.source ? hl_map_shapes(own.source.get()) : hl_map_result_shapes(own.result.get());
        Geometry geometry = geometryOf(*shapes, own.first + row, i);
        if (geometry && plan().mayJoin)
            geometry = promoted(std::move(geometry), field.GetType());
        feature->SetGeomFieldDirectly(i, geometry.release());
    }
    return feature;
}

Feature RedrawnLayer::produce()
{
    for (;;) {
        while (next_ < batch_.features.size())
            if (Feature feature = assemble(next_++))
                return feature;
        if (batch_.last)
            return nullptr;
        batch_ = {};
        batch_ = fromCells_ ? fromCells_->next() : stream_.next();
        next_ = 0;
    }
}

OGRFeature *RedrawnLayer::GetFeature(GIntBig id)
{
    if (whole_ && !guarded(place_.c_str(), [&] { loadMap(); }))
        return nullptr;
    if (!whole_ || fromCells_)
        return OGRLayer::GetFeature(id);
    Feature feature;
    guarded(place_.c_str(), [&] {
        if (rows_.empty())
            for (size_t row = 0; row < batch_.features.size(); row++)
                rows_.emplace(batch_.features.id(row), row);
        if (const auto found = rows_.find(id); found != rows_.end())
            feature = assemble(found->second);
        if (feature)
            clearIgnored(*feature);
    });
    return feature.release();
}

} // namespace hyperline
