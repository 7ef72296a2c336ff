#include "common/layer_choices.h"

#include "common/geometry.h"

namespace hyperline
{

LayerChoices::LayerChoices(Options &options) : own_(options.takePrefixed("FOR_"))
{
    if (!options.has("LAYERS"))
        return;
    mapped_ = CPLStringList(CSLTokenizeString2(options.take("LAYERS").c_str(), "/", CSLT_HONOURSTRINGS));
    const std::string topology = options.take("TOPOLOGY", "MAP");
    if (mapped_.empty())
        throw Failure("LAYERS is empty: name the layers of one map, as in LAYERS=roads/rivers");
    if (!EQUAL(topology.c_str(), "MAP"))
        throw Failure("LAYERS makes one map of its layers, so it cannot go with TOPOLOGY=" + topology +
                      ": leave TOPOLOGY out");
}

Options LayerChoices::optionsFor(const Options &common, const char *layer) const
{
    Options options = common;
    if (mapped_.FindString(layer) >= 0)
        options.add("TOPOLOGY=MAP");
    options.addJoined(own_.FetchNameValueDef(layer, ""));
    return options;
}

void LayerChoices::expectOwnAmong(const char *layer, std::initializer_list<const char *> keys) const
{
    Options own;
    own.addJoined(own_.FetchNameValueDef(layer, ""));
    std::string list;
    for (const char *key : keys) {
        own.take(key);
        list += std::string(list.empty() ? "" : ", ") + key;
    }
    own.expectNone(("the layers of one map can differ only in " + list).c_str());
}

void LayerChoices::checkNames(const std::vector<std::string> &layers) const
{
    std::string list;
    for (const std::string &layer : layers)
        list += (list.empty() ? "" : ", ") + layer;
    for (const CPLStringList *names : {&own_, &mapped_})
        for (int i = 0; i < names->size(); i++) {
            const std::string name((*names)[i],
                                   names == &own_ ? strcspn((*names)[i], "=") : strlen((*names)[i]));
            if (std::none_of(layers.begin(), layers.end(),
                             [&](const std::string &layer) { return EQUAL(layer.c_str(), name.c_str()); }))
                throw Failure(CPLString().Printf("%s%s names no layer; the layers are %s",
                                                 names == &own_ ? "FOR_" : "LAYERS=", name.c_str(),
                                                 list.c_str()));
        }
}

void checkSameCrs(OGRLayer &first, const char *name, const OGRSpatialReference *crs)
{
    const OGRSpatialReference *other = first.GetSpatialRef();
    const char *const loosely[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
    const bool same =
        isDefined(crs) && isDefined(other)
            ? crs->IsSame(other, loosely) && latitudeComesFirst(*crs) == latitudeComesFirst(*other)
            : isDefined(crs) == isDefined(other);
    const auto nameOf = [](const OGRSpatialReference *one) {
        return isDefined(one) && one->GetName() ? one->GetName() : "no CRS";
    };
    if (!same)
        throw Failure(CPLString().Printf("layers %s (%s) and %s (%s) are in different CRSs, so they cannot "
                                         "be one map: reproject one with ogr2ogr -t_srs, or name the layers "
                                         "to keep together, as in LAYERS=a/b",
                                         first.GetName(), nameOf(other), name, nameOf(crs)));
}

} // namespace hyperline
