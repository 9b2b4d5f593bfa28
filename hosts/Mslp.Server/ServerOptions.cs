using System.CommandLine;
using System.Globalization;
using System.Net;

namespace Mslp.Server;

/// <summary>The command line. Each option may also come from the environment: <c>--mqtt-topic</c> from <c>MSLP_MQTT_TOPIC</c>.</summary>
internal sealed class ServerOptions
{
    private readonly List<(Option<string> Option, Func<ServerSettings, string, ServerSettings> Apply)> options = [];
    private readonly Option<bool> demo = new("--demo") { Description = "Replay a simulated feeder, and print a link to its live page." };
    private readonly Option<string[]> sets = new("--set")
    {
        Description = "Change the server's pipeline. Repeatable.",
        HelpName = "key.path=value",
    };
    private readonly Option<string[]> plugins = new("--plugins")
    {
        Description = "A folder whose subfolders are plugins. Repeatable.",
        HelpName = "DIR",
    };

    public ServerOptions()
    {
        var usual = new ServerSettings();
        Command.Options.Add(demo);
        Add("urls", "URL", $"Where to listen; separate several with \";\". Default: {usual.Urls}.",
            (to, text) => to with { Urls = text });
        Add("data", "DIR", $"The folder of the SQLite store. Default: {usual.Data}.",
            (to, text) => to with { Data = text });
        Add("cases", "DIR", "Add each case folder in this one as a feeder, unless the store has it.",
            (to, text) => to with { Cases = text });
        Add("pipeline", "NAME|FILE", $"The pipeline of feeders without a pipeline.yaml. Default: {usual.Pipeline}.",
            (to, text) => to with { Pipeline = text });
        Command.Options.Add(sets);
        Command.Options.Add(plugins);
        Add("jobs", "N", "How many feeders are worked on at once. Default: one a core.",
            (to, text) => to with { Jobs = Count(text, 1024) });
        Add("grace", "TIME", $"How long a step waits for its last meters. Default: {usual.Grace.TotalSeconds}s.",
            (to, text) => to with { Grace = Time(text) });
        Add("horizon", "TIME", $"How far back late rows revise estimates. Default: {usual.Horizon.TotalDays}d.",
            (to, text) => to with { Horizon = Time(text) });
        Add("retention", "TIME", "Delete rows and estimates older than this. Default: keep all.",
            (to, text) => to with { Retention = Time(text) });
        Add("clock-tolerance", "TIME", $"How far in the future a row may be. Default: {usual.ClockTolerance.TotalMinutes}min.",
            (to, text) => to with { ClockTolerance = Time(text) });
        Add("max-body-mb", "N", $"The largest body or message of rows. Default: {usual.MaxBodyMb}.",
            (to, text) => to with { MaxBodyMb = Count(text, 1024) });
        Add("max-case-mb", "N", $"The largest zipped case. Default: {usual.MaxCaseMb}.",
            (to, text) => to with { MaxCaseMb = Count(text, 1 << 16) });
        Add("max-unpacked-mb", "N", $"The most that it may unpack to. Default: {usual.MaxUnpackedMb}.",
            (to, text) => to with { MaxUnpackedMb = Count(text, 1 << 20) });
        Add("max-refused", "N", $"How many messages with refused rows a feeder keeps. Default: {usual.MaxRefused}.",
            (to, text) => to with { MaxRefused = Count(text, 1 << 20) });
        Add("rate", "N", $"Requests a second for each token. Default: {usual.RequestsPerSecond}.",
            (to, text) => to with { RequestsPerSecond = Count(text, 1 << 24) });
        Add("certificate", "FILE", "A PEM certificate, with its chain, for https addresses.",
            (to, text) => to with { Certificate = text });
        Add("certificate-key", "FILE", "Its PEM key, when that is a file of its own.",
            (to, text) => to with { CertificateKey = text });
        Add("postgres", "TEXT", "A PostgreSQL connection string. All servers that share one form a cluster.",
            (to, text) => to with { Postgres = text });
        Add("cluster-address", "IP", $"This server's private address. Default: {usual.ClusterAddress}.",
            (to, text) => to with { ClusterAddress = Address(text) });
        Add("cluster-port", "N", "Its port for the cluster. Default: the first free one from 11111.",
            (to, text) => to with { ClusterPort = Count(text, 65535) });
        Add("mqtt", "URL", "Take rows from the broker at mqtt://HOST:PORT or mqtts://HOST:PORT.",
            (to, text) => to with { Mqtt = Broker(text) });
        Add("mqtt-topic", "PREFIX", $"Rows come on PREFIX/FEEDER/readings, /history and /switching. Default: {usual.MqttTopic}.",
            (to, text) => to with { MqttTopic = Topic(text) });
        Add("mqtt-user", "NAME", "The user at the broker. MSLP_MQTT_PASSWORD gives the password.",
            (to, text) => to with { MqttUser = text });
        Add("mqtt-ca", "FILE", "The PEM certificate of the broker's private authority. Default: the system's roots.",
            (to, text) => to with { MqttCa = text });
        Add("backup", "FILE", "Copy the SQLite store to a new file and exit. A server may be running.",
            (to, text) => to with { Backup = text });
    }

    public RootCommand Command { get; } = new(
        "Estimates the voltages of feeders as their readings arrive. MSLP_TOKEN sets an administrator's token.");

    /// <param name="demoData">Gives the data folder of a demo that names none.</param>
    public ServerSettings Read(ParseResult parsed, Func<string, string?> environment, Func<string> demoData)
    {
        if (parsed.UnmatchedTokens is [var word, ..] && word.Split('=')[0] is var unknown)
        {
            var hint = NearestName.Hint(unknown, Command.Options.Select(known => known.Name));
            throw new BadInputException($"unknown option {Quoted.Text(unknown)}.{hint}");
        }

        var faults = parsed.Errors.Count == 0 ? new List<string>() : throw new BadInputException(parsed.Errors[0].Message);
        var settings = new ServerSettings
        {
            IsDemo = parsed.GetValue(demo),
            Sets = [.. parsed.GetValue(sets) ?? []],
            Plugins = [.. parsed.GetValue(plugins) ?? []],
            Token = Variable("token"),
            MqttPassword = Variable("mqtt-password"),
        };
        settings = settings.IsDemo ? settings with { Data = demoData() } : settings;
        foreach (var (option, apply) in options)
        {
            try
            {
                settings = (parsed.GetValue(option) ?? Variable(option.Name[2..])) is { } text
                    ? apply(settings, text.Length > 0 ? text : throw new FormatException("it needs a value."))
                    : settings;
            }
            catch (FormatException failure)
            {
                faults.Add($"{option.Name}: {failure.Message}");
            }
        }

        if (settings.Retention < ServerSettings.LookBack + settings.Horizon)
        {
            var days = Math.Ceiling((ServerSettings.LookBack + settings.Horizon).TotalDays);
            faults.Add(
                $"--retention: it must be at least {days}d, because each day within the horizon is fitted on the 8 weeks before it.");
        }

        if (settings is { MqttCa: not null, Mqtt.Scheme: "mqtt" })
        {
            faults.Add("--mqtt-ca: it is for a broker at mqtts://, and this one is at mqtt://, without TLS.");
        }

        return faults.Count == 0 ? settings : throw new BadInputException([.. faults.Select(fault => new InputFault(fault))]);

        string? Variable(string name) =>
            environment("MSLP_" + name.Replace('-', '_').ToUpperInvariant())?.Trim() is { Length: > 0 } text ? text : null;
    }

    private void Add(string name, string value, string help, Func<ServerSettings, string, ServerSettings> apply)
    {
        options.Add((new Option<string>($"--{name}") { Description = help, HelpName = value }, apply));
        Command.Options.Add(options[^1].Option);
    }

    private static int Count(string text, int most) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= most
            ? count
            : throw new FormatException($"{Quoted.Text(text)} is not a whole number from 1 to {most}.");

    private static Duration Time(string text)
    {
        var number = text.TrimEnd("sminhdw".ToCharArray());
        var unit = text[number.Length..] switch { "s" => 1, "min" => 60, "h" => 3600, "d" => 86_400, "w" => 604_800, _ => 0 };
        return unit > 0 && double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
            && count * unit is >= 0 and < 4e9
            ? Duration.FromSeconds(count * unit)
            : throw new FormatException($"{Quoted.Text(text)} is not a length of time such as 30s, 15min, 12h, 2d or 60w.");
    }

    private static IPAddress Address(string text) =>
        IPAddress.TryParse(text, out var address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any)
            ? address
            : throw new FormatException($"{Quoted.Text(text)} is not an IP address at which the other servers can reach this one.");

    private static Uri Broker(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"mqtt://{text}", UriKind.Absolute, out var url)
        && url is { Scheme: "mqtt" or "mqtts", UserInfo: "", Host.Length: > 0 }
            ? url
            : throw new FormatException("expected mqtt://HOST:PORT or mqtts://HOST:PORT, with no user or password in it.");

    private static string Topic(string text) =>
        text.AsSpan().IndexOfAny("+#$") < 0 ? text.TrimEnd('/') : throw new FormatException("a prefix cannot hold +, # or $.");
}
