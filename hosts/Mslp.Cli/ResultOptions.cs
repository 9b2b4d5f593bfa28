using System.CommandLine;
using Mslp.Engine.Runs;
using Mslp.Results;

namespace Mslp.Cli;

/// <summary>The options that choose which results an estimate writes, and in which format.</summary>
internal sealed class ResultOptions
{
    private readonly Option<ResultFormat> format = new("--format")
    {
        Description = "The format of the tables that have rows for every step. [default: csv]",
        HelpName = "csv|parquet",
        CustomParser = given =>
        {
            var text = given.Tokens[^1].Value;
            if (text.ToLowerInvariant() is not ("csv" or "parquet"))
            {
                given.AddError($"--format is \"{text}\", but must be csv or parquet.");
            }

            return text.Equals("parquet", StringComparison.OrdinalIgnoreCase) ? ResultFormat.Parquet : ResultFormat.Csv;
        },
    };

    private readonly NameListOption files = new("--files", $"Writes only these of {string.Join(", ", ResultChoice.AllFiles)}.");
    private readonly NameListOption buses = new("--buses", "Writes the voltages, loads and branches of these buses only.");

    public void AddTo(Command command)
    {
        command.Options.Add(format);
        command.Options.Add(files);
        command.Options.Add(buses);
    }

    public ResultChoice Read(Invocation call) =>
        new() { Format = call.Get(format), Files = files.NamesIn(call), Buses = buses.NamesIn(call) };
}
