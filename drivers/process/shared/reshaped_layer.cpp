#include "process/shared/reshaped_layer.h"

#include <numeric>
#include <utility>

#include "common/lineage.h"
#include "common/observer.h"
#include "process/shared/prefix_dataset.h"

namespace hyperline
{

constexpr size_t batchFeatures = 4096, batchVertices = 65536;

ReshapedLayer::ReshapedLayer(ProcessDataset &dataset, OGRLayer &source, bool topology, hl_scope scope,
                             int threads, bool whole)
    : DerivedLayer(dataset, source.GetName()), source_(source),
      whole_((whole || (topology && scope != HL_SCOPE_SELF)) && source.GetGeomType() != wkbNone),
      joinsMap_(whole_ && topology && scope == HL_SCOPE_MAP), threads_(threads)
{
    OGRFeatureDefn &given = *source.GetLayerDefn();
    for (int i = 0; i < given.GetFieldCount(); i++)
        definition_->AddFieldDefn(given.GetFieldDefn(i));
    for (int i = 0; i < given.GetGeomFieldCount(); i++) {
        auto field = std::make_unique<OGRGeomFieldDefn>(given.GetGeomFieldDefn(i));
        field->SetType(OGR_GT_GetLinear(field->GetType()));
        definition_->AddGeomFieldDefn(std::move(field));
    }
    sameFields_.resize(static_cast<size_t>(given.GetFieldCount()) + 1);
    std::iota(sameFields_.begin(), sameFields_.end(), 0);
    OGRLayer::SetMetadata(source.GetMetadata());
    unread_.resize(static_cast<size_t>(given.GetFieldCount()));
}

// A packed source's tolerance has to stay true of its first source, or go.
HL_LIST_3_13 ReshapedLayer::GetMetadata(const char *domain)
{
    const auto packed =
        std::exchange(described_, true) ? std::nullopt : Lineage::declaredBy(OGRLayer::GetMetadata());
    if (packed) {
        SetMetadataItem("TOLERANCE", nullptr);
        guarded(place_.c_str(), [&] {
            const hl_ground ground = groundOf(GetSpatialRef());
            char text[64];
            if (const auto added = reach()) {
                hl_length_text(hl_length_sum(packed->bound, *added, &ground), text, sizeof text);
                SetMetadataItem("TOLERANCE", text);
            }
        });
    }
    return OGRLayer::GetMetadata(domain);
}

const char *ReshapedLayer::GetMetadataItem(const char *name, const char *domain)
{
    return CSLFetchNameValue(GetMetadata(domain), name);
}

bool ReshapedLayer::knownExtent(int field, OGREnvelope &extent)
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

OGRErr ReshapedLayer::SetIgnoredFields(HL_NAMES_3_9 names)
{
    const OGRErr result = OGRLayer::SetIgnoredFields(names);
    for (size_t i = 0; i < unread_.size(); i++)
        if (unread_[i] && !definition_->GetFieldDefn(static_cast<int>(i))->IsIgnored()) {
            halt();
            batch_ = {};
            rows_.clear();
            readsAll_ = whole_;
            ResetReading();
        }
    return result;
}

// Once a layer that is kept has had to be read again for a field, it is read with all of them.
void ReshapedLayer::passOnIgnored()
{
    std::vector<const char *> names;
    for (size_t i = 0; i < unread_.size(); i++) {
        const OGRFieldDefn &field = *definition_->GetFieldDefn(static_cast<int>(i));
        unread_[i] = field.IsIgnored() && !readsAll_ && !needsField(field.GetNameRef());
        if (unread_[i])
            names.push_back(field.GetNameRef());
    }
    names.push_back(nullptr);
    if (source_.TestCapability(OLCIgnoreFields))
        source_.SetIgnoredFields(names.data());
}

bool ReshapedLayer::check()
{
    halt();
    checkSource(source_);
    grounds_.clear();

    for (int i = 0; i < definition_->GetGeomFieldCount(); i++) {
        grounds_.push_back(groundOf(definition_->GetGeomFieldDefn(i)->GetSpatialRef()));
        reshape({}, grounds_.back(), {1, nullptr, nullptr, nullptr});
    }
    return !grounds_.empty();
}

void ReshapedLayer::formMap(ProcessDataset &dataset, std::initializer_list<const char *> ownKeys)
{
    std::vector<ReshapedLayer *> map;
    std::vector<std::string> names;
    for (const auto &layer : dataset.layers()) {
        names.emplace_back(layer->GetName());
        auto *member = dynamic_cast<ReshapedLayer *>(layer.get());
        if (!member || !member->joinsMap_)
            continue;
        dataset.choices().expectOwnAmong(member->GetName(), ownKeys);
        map.push_back(member);
        checkSameCrs(*map[0], member->GetName(), member->GetSpatialRef());
    }
    dataset.choices().checkNames(names);
    for (size_t i = 0; map.size() > 1 && i < map.size(); i++)
        map[i]->map_ = map;
}

void ReshapedLayer::rewind()
{
    next_ = 0;
    if (!whole_ || !batch_.last)
        restart();
}

void ReshapedLayer::restart()
{
    check();
    batch_ = {};
    rows_.clear();
    read_ = dropped_ = 0;
    sourceEnded_ = false;
    resetCounts();
    passOnIgnored();
    expected_ = source_.TestCapability(OLCFastFeatureCount) ? source_.GetFeatureCount(FALSE) : -1;
    source_.ResetReading();
}

ReshapedLayer::Batch ReshapedLayer::readBatch(const std::shared_ptr<Linework> &map)
{
    Batch batch;
    for (size_t i = 0; i < grounds_.size(); i++) {
        const auto linework = map && i == 0 ? map : std::make_shared<Linework>();
        batch.fields.push_back({linework, nullptr, hl_shapes_count(linework->shapes.get())});
    }
    std::vector<unsigned char> wkb;
    for (size_t vertices = 0; whole_ || (batch.features.size() < batchFeatures && vertices < batchVertices);
         read_++) {
        Feature feature = readFeature(source_);
        batch.last = sourceEnded_ = !feature;
        if (!feature)
            break;
        vertices = 0;
        for (size_t i = 0; i < batch.fields.size(); i++) {
            Linework &linework = *batch.fields[i].source;
            hl_shapes *shapes = linework.shapes.get();
            exportWkb(Geometry(feature->StealGeometry(static_cast<int>(i))).get(), wkb);
            call(hl_shapes_add_wkb, shapes, feature->GetFID(), wkb.data(), wkb.size(),
                 arcTolerance(*feature, grounds_[i]));
            describe(*feature, linework);
            vertices += hl_shapes_vertex_count(shapes);
            if (!toldOfCurves_ && hl_shapes_was_curved(shapes, hl_shapes_count(shapes) - 1)) {
                toldOfCurves_ = true;
                reporter_.note("curves are linearized, within the tolerance");
            }
        }
        batch.features.push_back(std::move(feature));
        if (expected_ > 0 && !reported_ && read_ % 64 == 0)
            reporter_.progress((whole_ ? 0.1 : 0.99) * static_cast<double>(read_) /
                               static_cast<double>(expected_));
    }
    return batch;
}

// Reshapes the fields that have no result yet, and leaves out the features that have nothing left.
void ReshapedLayer::finishBatch(Batch &batch, const hl_work &work)
{
    for (size_t i = 0; i < batch.fields.size(); i++)
        if (!batch.fields[i].result)
            batch.fields[i].result = reshape(*batch.fields[i].source, grounds_[i], work);
    for (size_t row = 0; dropsFeatures() && row < batch.features.size(); row++) {
        bool had = false, has = false;
        for (const Share &field : batch.fields) {
            had |= hl_shapes_part_count(field.source->shapes.get(), field.first + row) > 0;
            has |= hl_shapes_part_count(field.result.get(), field.first + row) > 0;
        }
        if (had && !has) {
            batch.features[row].reset();
            dropped_++;
        }
    }
    for (Share &field : batch.fields)
        field.source.reset();
}

// A streaming layer reshapes each batch on another thread, while this one hands out the batch before it and
// reads the batch after it.
std::future<ReshapedLayer::Batch> ReshapedLayer::startReshaping(Batch batch)
{
    const bool background = !whole_ && threads_ != 1;
    return std::async(
        background ? std::launch::async | std::launch::deferred : std::launch::deferred,
        [this, batch = std::move(batch)]() mutable {
            const auto keep = [](void *self, const char *note) {
                static_cast<ReshapedLayer *>(self)->notes_.emplace_back(note);
            };
            const auto goOn = [](void *self, double) {
                return !static_cast<ReshapedLayer *>(self)->halting_ && tellObserver(-1);
            };
            finishBatch(batch, whole_ ? reporter_.work(threads_) : hl_work{threads_, this, keep, goOn});
            return std::move(batch);
        });
}

void ReshapedLayer::halt()
{
    halting_ = true;
    ahead_ = {};
    halting_ = false;
}

void ReshapedLayer::loadMap()
{
    const auto linework = std::make_shared<Linework>();
    std::vector<Batch> batches;
    for (ReshapedLayer *layer : map_) {
        layer->restart();
        batches.push_back(layer->readBatch(linework));
        linework->layers.resize(hl_shapes_count(linework->shapes.get()),
                                static_cast<uint32_t>(batches.size()));
    }
    const std::shared_ptr<hl_shapes> result =
        map_[0]->reshape(*linework, grounds_[0], reporter_.work(threads_));
    size_t dropped = 0;
    for (size_t i = 0; i < map_.size(); i++) {
        batches[i].fields[0].result = result;
        map_[i]->finishBatch(batches[i], map_[i]->reporter_.work(threads_));
        map_[i]->batch_ = std::move(batches[i]);
        dropped += std::exchange(map_[i]->dropped_, 0);
    }
    map_[0]->dropped_ = dropped;
    for (ReshapedLayer *layer : map_)
        layer->reportOnce();
}

void ReshapedLayer::loadBatch()
{
    batch_ = {};
    next_ = 0;
    if (!map_.empty())
        return loadMap();
    if (!ahead_.valid())
        ahead_ = startReshaping(readBatch());
    Batch following = sourceEnded_ ? Batch() : readBatch();
    while (ahead_.wait_for(std::chrono::milliseconds(30)) == std::future_status::timeout)
        checkForCancel();
    batch_ = ahead_.get();
    for (const std::string &note : std::exchange(notes_, {}))
        if (told_.insert(note).second)
            reporter_.note(note);
    if (batch_.last)
        reportOnce();
    else
        ahead_ = startReshaping(std::move(following));
}

void ReshapedLayer::reportOnce()
{
    if (std::exchange(reported_, true))
        return;
    reporter_.progress(1);
    report(dropped_);
}

void ReshapedLayer::load()
{
    if (batch_.last)
        return;
    rewind();
    loadBatch();
}

Feature ReshapedLayer::assemble(size_t row)
{
    OGRFeature &given = *batch_.features[row];
    auto feature = std::make_unique<OGRFeature>(definition_);
    feature->SetFID(given.GetFID());
    feature->SetStyleString(given.GetStyleString());
    if (feature->SetFieldsFrom(&given, sameFields_.data()) != OGRERR_NONE)
        throw std::bad_alloc();
    for (int i = 0; i < definition_->GetGeomFieldCount(); i++) {
        const Share &field = batch_.fields[static_cast<size_t>(i)];
        if (!definition_->GetGeomFieldDefn(i)->IsIgnored() || m_poFilterGeom)
            feature->SetGeomFieldDirectly(i, geometryOf(*field.result, field.first + row, i).release());
    }
    return feature;
}

Feature ReshapedLayer::produce()
{
    for (;;) {
        while (next_ < batch_.features.size())
            if (batch_.features[next_++])
                return assemble(next_ - 1);
        if (batch_.last)
            return nullptr;
        loadBatch();
    }
}

OGRFeature *ReshapedLayer::GetFeature(GIntBig id)
{
    if (!whole_)
        return OGRLayer::GetFeature(id);
    Feature feature;
    guarded(place_.c_str(), [&] {
        load();
        for (size_t row = 0, count = rows_.empty() ? batch_.features.size() : 0; row < count; row++)
            if (batch_.features[row])
                rows_.emplace(batch_.features[row]->GetFID(), row);
        if (const auto found = rows_.find(id); found != rows_.end())
            clearIgnored(*(feature = assemble(found->second)));
    });
    return feature.release();
}

GIntBig ReshapedLayer::GetFeatureCount(int force)
{
    return TestCapability(OLCFastFeatureCount) ? source_.GetFeatureCount(force)
                                               : DerivedLayer::GetFeatureCount(force);
}

int ReshapedLayer::TestCapability(const char *capability) HL_CONST_3_12
{
    if (EQUAL(capability, OLCFastFeatureCount))
        return !isFiltered() && !dropsFeatures() && source_.TestCapability(capability);
    if (EQUAL(capability, OLCFastGetExtent))
        return reach() && source_.TestCapability(capability);
    if (EQUAL(capability, OLCStringsAsUTF8))
        return source_.TestCapability(capability);
    return EQUAL(capability, OLCRandomRead) ? whole_ : DerivedLayer::TestCapability(capability);
}

} // namespace hyperline
