#include "common/fields.h"

#include <hyperline/options.h>

#include <cmath>

#include "common/failure.h"

namespace hyperline
{

std::string listOfFields(const OGRFeatureDefn &definition)
{
    std::string list = definition.GetFieldCount() ? "the fields are " : "the layer has no fields";
    for (int i = 0; i < definition.GetFieldCount(); i++)
        list += std::string(i ? ", " : "") + definition.GetFieldDefn(i)->GetNameRef();
    return list;
}

int namedField(const OGRFeatureDefn &definition, const char *key, const char *name)
{
    const int index = definition.GetFieldIndex(name);
    if (index < 0)
        throw Failure(std::string(key) + "=" + name + " is not a field; " + listOfFields(definition));
    return index;
}

double numberIn(const OGRFeature &feature, int field)
{
    if (!feature.IsFieldSetAndNotNull(field))
        return NAN;
    const OGRFieldDefn &definition = *feature.GetFieldDefnRef(field);
    if (definition.GetType() == OFTReal || definition.GetType() == OFTInteger ||
        definition.GetType() == OFTInteger64)
        return feature.GetFieldAsDouble(field);
    const char *text = feature.GetFieldAsString(field);
    double number = NAN;
    if (!isOneOf(text, {"", "NA", "NaN"}) && !hl_parse_number(text, &number))
        throw Failure("feature " + std::to_string(feature.GetFID()) + ", field " + definition.GetNameRef() +
                      ": \"" + text + "\" is not a number");
    return number;
}

} // namespace hyperline
