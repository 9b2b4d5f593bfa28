namespace Mslp.Plugins.JsonNetworks.Reading;

/// <summary>The elements, faults and warnings of one file.</summary>
internal sealed class ReadingLog
{
    private readonly string path;
    private readonly List<InputFault> faults = [];
    private readonly OrderedDictionary<string, (string First, int? Line, HashSet<string> All)> doubts = [];

    private ReadingLog(string path) => this.path = path;

    public List<NetworkElement> Elements { get; } = [];

    /// <exception cref="BadInputException">With every fault found.</exception>
    public static NetworkReading Read(string path, Func<JsonText, ReadingLog, NetworkDescription> describe)
    {
        var log = new ReadingLog(path);
        try
        {
            var network = describe(JsonText.OfFile(path), log);
            log.ThrowIfFaulty();
            return new NetworkReading(network) { Warnings = [.. log.doubts.Select(doubt => log.Warning(doubt.Key))], Files = [path] };
        }
        catch (FaultException fault)
        {
            log.Add(fault);
            throw new BadInputException([.. log.faults]);
        }
    }

    public void ThrowIfFaulty()
    {
        if (faults.Count > 0)
        {
            throw new BadInputException([.. faults]);
        }
    }

    /// <summary>Reads each row, and goes on past a faulty one.</summary>
    public void Each(IEnumerable<Row> rows, Action<Row> read)
    {
        foreach (var row in rows)
        {
            try
            {
                read(row);
            }
            catch (FaultException fault)
            {
                Add(fault);
                if (faults.Count >= Limits.Faults)
                {
                    ThrowIfFaulty();
                }
            }
        }
    }

    /// <summary>Adds a row's elements, with its place in the file.</summary>
    public void Add(Row row, IEnumerable<NetworkElement> elements) =>
        Elements.AddRange(
            [.. elements.Select(element =>
                element with { Origin = (path, row.Line), Aliases = element.Aliases.Remove(element.FullName) })]);

    /// <summary>A doubt is said once, of the first row and with the number of others.</summary>
    public void Warn(Row row, string doubt) => Warn(row.Title, row.Line, doubt);

    public void Warn(NetworkElement element, string doubt) => Warn(element.FullName, element.Origin?.Line, doubt);

    private void Warn(string subject, int? line, string doubt)
    {
        doubts.TryAdd(doubt, (subject, line, []));
        doubts[doubt].All.Add(subject);
    }

    private void Add(FaultException fault) => faults.Add(new InputFault(fault.Message) { File = path, Line = fault.Line });

    private InputFault Warning(string doubt)
    {
        var (first, line, all) = doubts[doubt];
        var more = all.Count > 1 ? $" and {all.Count - 1} more" : "";
        return new InputFault($"{first}{more}: {doubt}") { File = path, Line = line };
    }
}
