using System.CommandLine;
using Mslp.Cases;
using NodaTime;
using NodaTime.TimeZones;

namespace Mslp.Cli;

/// <summary><c>mslp init NETWORK</c></summary>
internal sealed class InitVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly Argument<string> network = SharedOptions.Network();

    public int Order => 20;

    public Command Build()
    {
        var command = new Command("init", "Writes a commented case to fill in, in the current folder or --out.") { network, options.Out };
        options.AddPipelineTo(command);
        return command.Does(Write);
    }

    private int Write(Invocation call)
    {
        var (path, folder) = (call.Get(network)!, call.Get(options.Out) ?? ".");
        var model = options.Readers(call).Read(path);
        call.Warn(model.Warnings);
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(TzdbDateTimeZoneSource.Default.GetSystemDefaultId() ?? "UTC");
        var written = CaseTemplate.Write(path, model.Feeder, folder,
            SystemClock.Instance.GetCurrentInstant().InZone(zone ?? DateTimeZone.Utc));
        call.Messages.WriteLine($"Wrote {string.Join(", ", written)} in {Path.GetFullPath(folder)}");
        call.Messages.WriteLine($"Fill in the tables, the time zone, from and to. Then run: mslp check {folder}");
        return ExitCode.Done;
    }
}
