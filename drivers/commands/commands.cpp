#include "commands/commands.h"

#include "common/gdal_compat.h"

#if HL_GDAL_SINCE(12)

#include <cpl_minixml.h>
#include <gdalalgorithm.h>

#include <filesystem>
#include <list>

#include "common/failure.h"

namespace hyperline
{
namespace
{

using Path = std::vector<std::string>;

struct CommandName {
    const char *name, *driver, *description;
};

// The arguments that go on to `gdal vector convert`, which does the writing.
constexpr const char *convertArguments[] = {
    "input-layer",     "output-format", "creation-option", "layer-creation-option", "overwrite", "update",
    "overwrite-layer", "append",        "output-layer",    "skip-errors",           "quiet"};

// Opens its input through a prefix driver, each of whose options is an argument, and converts that.
class PrefixCommand final : public GDALAlgorithm
{
  public:
    explicit PrefixCommand(const CommandName &command)
        : GDALAlgorithm(command.name, command.description, ""), driver_(command.driver),
          convert_(GDALGlobalAlgorithmRegistry::GetSingleton().Instantiate(Path{"vector", "convert"}))
    {
        AddProgressArg();
        AddArg("input", 'i', "Input dataset", &input_).SetPositional().SetRequired();
        AddArg("output", 'o', "Output vector dataset", &output_).SetPositional().SetRequired();
        const CPLXMLTreeCloser options(CPLParseXMLString(
            GDALGetMetadataItem(GDALGetDriverByName(driver_), GDAL_DMD_OPENOPTIONLIST, nullptr)));
        for (const CPLXMLNode *option = options->psChild; option; option = option->psNext)
            addOption(*option);
        for (const char *name : convertArguments)
            if (const GDALAlgorithmArg *theirs = convert_->GetArg(name); theirs && !GetArg(name))
                addLike(*theirs);
    }

  private:
    // Somewhere for GDAL to put an argument's value.
    struct Value {
        bool flag = false;
        int integer = 0;
        double number = 0;
        std::string text;
        std::vector<std::string> list;
    };

    GDALInConstructionAlgorithmArg &add(const std::string &name, char letter, const std::string &help,
                                        GDALAlgorithmArgType type)
    {
        Value &value = values_.emplace_back();
        switch (type) {
        case GAAT_BOOLEAN:
            return AddArg(name, letter, help, &value.flag);
        case GAAT_INTEGER:
            return AddArg(name, letter, help, &value.integer);
        case GAAT_REAL:
            return AddArg(name, letter, help, &value.number);
        case GAAT_STRING_LIST:
            return AddArg(name, letter, help, &value.list).SetPackedValuesAllowed(false);
        default:
            return AddArg(name, letter, help, &value.text);
        }
    }

    void addLike(const GDALAlgorithmArg &theirs)
    {
        const std::string help = CPLString(theirs.GetDescription()).replaceAll(" (\"GDALG\" allowed)", "");
        auto &own = add(theirs.GetName(), theirs.GetShortName().c_str()[0], help, theirs.GetType());
        own.SetMetaVar(theirs.GetMetaVar());
        for (const std::string &alias : theirs.GetAliases())
            own.AddAlias(alias);
    }

    static GDALAlgorithmArgType typeOf(const CPLXMLNode &option)
    {
        const std::string type = CPLGetXMLValue(&option, "type", "");
        if (type == "boolean")
            return GAAT_BOOLEAN;
        if (type == "int")
            return GAAT_INTEGER;
        return type == "float" ? GAAT_REAL : GAAT_STRING;
    }

    // MIN_SIZE becomes --min-size.
    void addOption(const CPLXMLNode &option)
    {
        const std::string key = CPLGetXMLValue(&option, "name", "");
        if (key == "FOR_*") {
            auto &own = add("for", 0, "Options for one layer alone, as in --for roads=TOLERANCE=5m",
                            GAAT_STRING_LIST);
            options_.emplace_back("FOR_", &own.SetMetaVar("<LAYER>=<KEY>=<VALUE>"));
        } else if (key == "SOURCE_*") {
            auto &own = add("open-option", 0, "Open option for the input", GAAT_STRING_LIST).AddAlias("oo");
            options_.emplace_back("SOURCE_", &own.SetMetaVar("<KEY>=<VALUE>"));
        } else if (key != "PROGRESS") {
            // --output is the destination.
            const std::string name =
                key == "OUTPUT" ? "output-type" : CPLString(key).tolower().replaceAll('_', '-');
            std::string help = CPLGetXMLValue(&option, "description", "");
            if (const char *initial = CPLGetXMLValue(&option, "default", nullptr))
                help += std::string(" The default is ") + initial + ".";
            auto &own = add(name, 0, help, typeOf(option));
            std::vector<std::string> choices;
            for (const CPLXMLNode *child = option.psChild; child; child = child->psNext)
                if (child->eType == CXT_Element)
                    choices.push_back(CPLString(CPLGetXMLValue(child, "", "")).tolower());
            if (!choices.empty())
                own.SetChoices(choices);
            options_.emplace_back(key, &own);
        }
    }

    static std::vector<std::string> textsOf(const GDALAlgorithmArg &argument)
    {
        switch (argument.GetType()) {
        case GAAT_BOOLEAN:
            return {argument.Get<bool>() ? "=YES" : "=NO"};
        case GAAT_INTEGER:
            return {"=" + std::to_string(argument.Get<int>())};
        case GAAT_REAL:
            return {CPLSPrintf("=%.17g", argument.Get<double>())};
        case GAAT_STRING_LIST:
            return argument.Get<std::vector<std::string>>();
        default:
            return {"=" + argument.Get<std::string>()};
        }
    }

    CPLStringList openOptions() const
    {
        CPLStringList list;
        for (const auto &[key, argument] : options_)
            if (argument->IsExplicitlySet())
                for (const std::string &text : textsOf(*argument))
                    list.AddString((key + text).c_str());
        if (GetArg("quiet")->Get<bool>())
            list.AddString("PROGRESS=NO");
        return list;
    }

    void checkOutput() const
    {
        std::error_code notFiles;
        if (GetArg("overwrite")->Get<bool>() && std::filesystem::equivalent(input_, output_, notFiles))
            throw Failure(
                "the output is the input, which would be deleted before it is read: give another name");
        if (EQUAL(GetArg("output-format")->Get<std::string>().c_str(), "GDALG") ||
            CPLString(output_).tolower().endsWith(".gdalg.json"))
            throw Failure(std::string("this cannot be saved as GDALG: use gdal vector pipeline, and read ") +
                          driver_ + ":KEY=VALUE:" + input_);
    }

    // The input is opened first, so that a bad option costs no old output.
    bool RunImpl(GDALProgressFunc progress, void *data) override
    {
        if (!guarded(GetName().c_str(), [&] { checkOutput(); }))
            return false;
        GDALDataset *source =
            GDALDataset::Open((driver_ + (":" + input_)).c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
                              nullptr, openOptions().List());
        if (!source)
            return false;
        std::vector<GDALArgDatasetValue> inputs;
        inputs.emplace_back(source);
        source->ReleaseRef(); // the value has its own reference
        bool ready =
            convert_->GetArg("input")->Set(std::move(inputs)) && convert_->GetArg("output")->Set(output_);
        for (const char *name : convertArguments)
            if (const GDALAlgorithmArg *own = GetArg(name); own && own->IsExplicitlySet())
                ready = ready && convert_->GetArg(name)->SetFrom(*own);
        const bool converted = ready && convert_->Run(progress, data);
        return convert_->Finalize() && converted;
    }

    const char *const driver_;
    const std::unique_ptr<GDALAlgorithm> convert_;
    std::string input_, output_;
    std::list<Value> values_;
    // Each of the driver's keys, or the start of a key, with its argument.
    std::vector<std::pair<std::string, const GDALAlgorithmArg *>> options_;
};

} // namespace

void declareCommands()
{
    static constexpr CommandName commands[] = {
        {"generalize", "GENERALIZE", "Redraw linework for a smaller scale, within a tolerance (Hyperline)."},
        {"smooth", "SMOOTH", "Turn lines, polygons or runs of points into curves (Hyperline)."},
        {"contour", "CONTOUR", "Draw contours of a raster, of points or of a table (Hyperline)."}};
    for (const CommandName &command : commands)
        GDALGlobalAlgorithmRegistry::GetSingleton().DeclareAlgorithm(
            Path{"vector", command.name}, [&command] { return std::make_unique<PrefixCommand>(command); });
}

} // namespace hyperline

#else

void hyperline::declareCommands() {}

#endif
