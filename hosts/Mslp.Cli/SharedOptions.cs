using System.CommandLine;
using System.Globalization;
using Mslp.Cases.Networks;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;

namespace Mslp.Cli;

/// <summary>The options that several commands take. A command adds the ones that it honours.</summary>
internal sealed class SharedOptions
{
    private const int MostJobs = 1024;

    public Option<string> Pipeline { get; } = new("--pipeline")
    {
        Description = "A shipped pipeline's name, or a YAML file.",
        HelpName = "NAME|FILE",
        DefaultValueFactory = _ => PipelineReader.DefaultName,
    };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Changes one key of the pipeline. Repeatable.",
        HelpName = "key.path=value",
        Arity = ArgumentArity.OneOrMore,
    };

    public Option<string[]> Plugins { get; } = new("--plugins")
    {
        Description = "A folder in which each subfolder is a plugin. Repeatable.",
        HelpName = "DIR",
        Arity = ArgumentArity.OneOrMore,
    };

    public Option<string> Out { get; } = new("--out")
    {
        Description = "The folder to write to.",
        HelpName = "DIR",
        Validators =
        {
            given =>
            {
                if (given.Tokens.Any(token => string.IsNullOrWhiteSpace(token.Value)))
                {
                    given.AddError("--out is empty, but must be a path.");
                }
            },
        },
    };

    public Option<int> Jobs { get; } = new("--jobs")
    {
        Description = "How many workers estimate at once. The results do not depend on it.",
        HelpName = "N",
        DefaultValueFactory = _ => Environment.ProcessorCount,
        CustomParser = given =>
        {
            var text = given.Tokens[^1].Value;
            if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var jobs) || jobs is < 1 or > MostJobs)
            {
                given.AddError($"--jobs is \"{text}\", but must be a whole number from 1 to {MostJobs}.");
            }

            return jobs;
        },
    };

    public static Argument<string> Network() =>
        new("NETWORK") { Description = "A file, a zip or a folder, in any format that \"mslp plugins\" lists a reader for." };

    /// <summary>Adds <c>--pipeline</c>, <c>--set</c> and <c>--plugins</c>.</summary>
    public void AddPipelineTo(Command command)
    {
        command.Options.Add(Pipeline);
        command.Options.Add(Set);
        command.Options.Add(Plugins);
    }

    /// <summary>Adds all five.</summary>
    public void AddAllTo(Command command)
    {
        AddPipelineTo(command);
        command.Options.Add(Out);
        command.Options.Add(Jobs);
    }

    /// <summary>Inspects the plugin folders, and warns of the broken ones.</summary>
    public PluginCatalogue LoadCatalogue(Invocation call)
    {
        var catalogue = PluginCatalogue.Load(call.Get(Plugins) ?? []);
        call.Warn(catalogue.Warnings);
        return catalogue;
    }

    /// <summary>For a command that estimates nothing, and so needs the pipeline only for the settings of a reader.</summary>
    public NetworkReaders Readers(Invocation call)
    {
        var catalogue = LoadCatalogue(call);
        var isGiven = call.Get(Set) is [_, ..] || call.Get(Pipeline) is not (null or PipelineReader.DefaultName);
        return isGiven ? new NetworkReaders(ReadPipeline(call, catalogue)) : new NetworkReaders(catalogue);
    }

    public Pipeline ReadPipeline(Invocation call) => ReadPipeline(call, LoadCatalogue(call));

    /// <param name="moreSets">Changes that come after the user's.</param>
    public Pipeline ReadPipeline(Invocation call, PluginCatalogue catalogue, params IEnumerable<string> moreSets) =>
        PipelineReader.Read(call.Get(Pipeline) ?? PipelineReader.DefaultName, [.. call.Get(Set) ?? [], .. moreSets], catalogue);
}
