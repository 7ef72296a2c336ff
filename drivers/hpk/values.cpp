#include "hpk/values.h"

#include "common/failure.h"

namespace hyperline
{

constexpr size_t dateSize = 11;

hl_hpk_column_type columnTypeOf(OGRFieldType type)
{
    return type == OFTInteger || type == OFTInteger64 ? HL_HPK_INTEGERS
           : type == OFTReal                          ? HL_HPK_REALS
                                                      : HL_HPK_STRINGS;
}

// Numbers are stored with the lowest byte first.
template <class Number>
static void append(std::string &buffer, const Number *numbers, int count)
{
    for (int i = 0; i < count; i++)
        for (size_t k = 0; k < sizeof(Number); k++)
            buffer += reinterpret_cast<const char *>(numbers + i)[CPL_IS_LSB ? k : sizeof(Number) - 1 - k];
}

template <class Number>
static std::vector<Number> numbersIn(const char *data, size_t size)
{
    if (size % sizeof(Number))
        throw Failure("the file is damaged: a list ends partway through a number");
    std::vector<Number> numbers(size / sizeof(Number));
    for (size_t i = 0; i < size; i++)
        reinterpret_cast<char *>(numbers.data())[CPL_IS_LSB ? i : i ^ (sizeof(Number) - 1)] = data[i];
    return numbers;
}

hl_hpk_value valueOf(const OGRFeature &feature, int field, std::string &buffer)
{
    if (!feature.IsFieldSetAndNotNull(field))
        return {feature.IsFieldNull(field) ? HL_HPK_NULL : HL_HPK_UNSET, 0, 0, nullptr, 0};
    const OGRField &raw = *feature.GetRawFieldRef(field);
    buffer.clear();
    switch (feature.GetFieldDefnRef(field)->GetType()) {
    case OFTInteger:
        return {HL_HPK_SET, raw.Integer, 0, nullptr, 0};
    case OFTInteger64:
        return {HL_HPK_SET, raw.Integer64, 0, nullptr, 0};
    case OFTReal:
        return {HL_HPK_SET, 0, raw.Real, nullptr, 0};
    case OFTString:
        return {HL_HPK_SET, 0, 0, raw.String, raw.String ? strlen(raw.String) : 0};
    case OFTBinary:
        return {HL_HPK_SET, 0, 0, raw.Binary.paData, static_cast<size_t>(raw.Binary.nCount)};
    case OFTIntegerList:
        append(buffer, raw.IntegerList.paList, raw.IntegerList.nCount);
        break;
    case OFTInteger64List:
        append(buffer, raw.Integer64List.paList, raw.Integer64List.nCount);
        break;
    case OFTRealList:
        append(buffer, raw.RealList.paList, raw.RealList.nCount);
        break;
    case OFTStringList:
        for (int i = 0; i < raw.StringList.nCount; i++)
            buffer.append(raw.StringList.paList[i]).push_back('\0');
        break;
    default:
        append(buffer, &raw.Date.Year, 1);
        for (const GByte part :
             {raw.Date.Month, raw.Date.Day, raw.Date.Hour, raw.Date.Minute, raw.Date.TZFlag})
            append(buffer, &part, 1);
        append(buffer, &raw.Date.Second, 1);
    }
    return {HL_HPK_SET, 0, 0, buffer.data(), buffer.size()};
}

template <class Number>
static void setList(OGRFeature &feature, int field, const char *data, size_t size)
{
    const std::vector<Number> numbers = numbersIn<Number>(data, size);
    feature.SetField(field, static_cast<int>(numbers.size()), numbers.data());
}

static void setStrings(OGRFeature &feature, int field, const std::string &joined)
{
    std::vector<const char *> strings;
    for (size_t at = 0; at < joined.size(); at += strlen(strings.back()) + 1)
        strings.push_back(joined.c_str() + at);
    strings.push_back(nullptr);
    feature.SetField(field, strings.data());
}

static void setDate(OGRFeature &feature, int field, const char *data, size_t size)
{
    if (size != dateSize)
        throw Failure("the file is damaged: a date has the wrong size");
    const std::vector<GByte> parts = numbersIn<GByte>(data + 2, 5);
    feature.SetField(field, numbersIn<GInt16>(data, 2)[0], parts[0], parts[1], parts[2], parts[3],
                     numbersIn<float>(data + 7, 4)[0], parts[4]);
}

void setValue(OGRFeature &feature, int field, const hl_hpk_value &value)
{
    if (value.state == HL_HPK_NULL)
        feature.SetFieldNull(field);
    if (value.state != HL_HPK_SET)
        return;
    if (value.size > INT_MAX)
        throw Failure("a value is larger than GDAL can hold");
    const char *data = static_cast<const char *>(value.data);
    switch (feature.GetFieldDefnRef(field)->GetType()) {
    case OFTInteger:
    case OFTInteger64:
        return feature.SetField(field, static_cast<GIntBig>(value.integer));
    case OFTReal:
        return feature.SetField(field, value.real);
    case OFTString:
        return feature.SetField(field, std::string(data, value.size).c_str());
    case OFTBinary:
        return feature.SetField(field, static_cast<int>(value.size), value.data);
    case OFTIntegerList:
        return setList<int>(feature, field, data, value.size);
    case OFTInteger64List:
        return setList<GIntBig>(feature, field, data, value.size);
    case OFTRealList:
        return setList<double>(feature, field, data, value.size);
    case OFTStringList:
        return setStrings(feature, field, std::string(data, value.size));
    default:
        return setDate(feature, field, data, value.size);
    }
}

} // namespace hyperline
