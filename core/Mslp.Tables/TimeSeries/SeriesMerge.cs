using System.Runtime.InteropServices;

namespace Mslp.Tables.TimeSeries;

/// <summary>Joins the series of a table's files: drops repeats, nets import and export, and turns power factors into kvar.</summary>
internal sealed class SeriesMerge(NameIndex names, SampleFile? file, Findings findings)
{
    private readonly Dictionary<Register, SampleList> registers = [];
    private readonly List<(int FirstOrigin, string Name)> files = [];
    private readonly HashSet<int> reported = [];

    /// <summary>The <see cref="Sample.Origin"/> of line 0 of the next file.</summary>
    public int NextOrigin { get; private set; }

    public void AddFile(string name, int lines)
    {
        files.Add((NextOrigin, name));
        NextOrigin = (long)NextOrigin + lines <= TableLimits.Rows
            ? NextOrigin + lines
            : throw new InvalidDataException("the table's files have more than 500 million rows, which is the limit.");
    }

    public void Add(WrittenSeries series)
    {
        var key = new Register(series.Name, series.Measure.Measure, series.Measure.Register);
        if (!registers.TryAdd(key, series.Samples))
        {
            registers[key].Add(CollectionsMarshal.AsSpan(series.Samples.Load()));
        }
    }

    public InputFault At(Sample sample, string message)
    {
        var (first, name) = files.FindLast(file => file.FirstOrigin < sample.Origin);
        return new InputFault(message) { File = name, Line = sample.Origin - first };
    }

    /// <summary>Reports a row, unless another of its columns already has.</summary>
    public void FaultOnce(Sample sample, string message)
    {
        if (reported.Add(sample.Origin))
        {
            findings.Fault(At(sample, message));
        }
    }

    public SeriesSet Finish()
    {
        foreach (var (key, samples) in registers)
        {
            if (!samples.Rises)
            {
                samples.Replace(WithoutRepeats(samples.Load(), key.Name, key.Measure));
            }

            foreach (var sample in key.Measure.Kind is MeasureKind.SpreadKw or MeasureKind.SpreadKvar
                ? samples.Load().FindAll(sample => sample.Value < 0) : [])
            {
                FaultOnce(sample, $"{key.Measure.Column} is {Wording.Exact(sample.Value)}, but a standard deviation cannot be negative.");
            }
        }

        var net = registers.Keys.GroupBy(register => register with { Part = "" })
            .ToDictionary(group => group.Key, group => group.ToList() is [{ Part: "" } only]
                ? registers[only] : Keep(Net([.. group.Select(register => (register.Part, registers[register].Load()))])));
        foreach (var register in net.Keys.Where(key => key.Measure.Kind == MeasureKind.PowerFactor).ToList())
        {
            var (name, measure, factors) = (register.Name, register.Measure, net[register]);
            net.Remove(register);
            if (net.TryGetValue(register with { Measure = measure with { Kind = MeasureKind.Kw } }, out var kw))
            {
                var key = register with { Measure = measure with { Kind = MeasureKind.Kvar } };
                net[key] = Keep(Fill(net.GetValueOrDefault(key)?.Load() ?? [], Reactive(kw.Load(), factors.Load())));
            }
            else if (factors.Count > 0)
            {
                var power = (measure with { Kind = MeasureKind.Kw }).Column;
                findings.Warn(
                    At(factors.Load()[0], $"{measure.Column} of {Quoted.Text(names.Names[name])} is not used: it has no {power}."));
            }
        }

        return new([.. net.Keys.Where(key => net[key].Count > 0).Select(key => new Series(names.Names[key.Name], key.Measure, net[key]))]);
    }

    private SampleList Keep(List<Sample> samples)
    {
        var kept = new SampleList(file);
        kept.Replace(samples);
        return kept;
    }

    private List<Sample> WithoutRepeats(List<Sample> samples, int name, Measure measure)
    {
        Sample.Sort(samples);
        var all = CollectionsMarshal.AsSpan(samples);
        var kept = 0;
        foreach (var sample in all)
        {
            if (kept == 0 || sample.Time != all[kept - 1].Time)
            {
                all[kept++] = sample;
            }
            else if (Math.Abs(sample.Value - all[kept - 1].Value) > 1e-9 * Math.Max(1, Math.Abs(sample.Value)))
            {
                var other = At(all[kept - 1], "");
                FaultOnce(sample, $"{names.Noun} {Quoted.Text(names.Names[name])} has {measure.Column} {Wording.Exact(sample.Value)} at "
                    + $"{Wording.Time(sample.Time)}, but {Wording.Exact(all[kept - 1].Value)} at {other.File}:{other.Line}. "
                    + "Remove the wrong row.");
            }
        }

        samples.RemoveRange(kept, samples.Count - kept);
        return samples;
    }

    /// <summary>Import less export. A net value goes before them, and an export of 0 alone says nothing of the import.</summary>
    private static List<Sample> Net(List<(string Register, List<Sample> Samples)> parts)
    {
        var hasImport = parts.Any(part => part.Register.StartsWith(WrittenMeasure.Import, StringComparison.Ordinal));
        var sums = new Dictionary<uint, (Sample Sum, bool IsKnown)>();
        foreach (var (register, samples) in parts.Where(part => part.Register != "").OrderBy(part => part.Register, StringComparer.Ordinal))
        {
            var isExport = register.StartsWith(WrittenMeasure.Export, StringComparison.Ordinal);
            foreach (var sample in samples)
            {
                var (sum, isKnown) = sums.GetValueOrDefault(sample.Time);
                var value = sum.Value + (isExport ? -Math.Abs(sample.Value) : sample.Value);
                sums[sample.Time] = (sample with { Value = value }, isKnown || !isExport || !hasImport || sample.Value != 0);
            }
        }

        return Fill(parts.Find(part => part.Register == "").Samples ?? [], sums.Values.Where(sum => sum.IsKnown).Select(sum => sum.Sum));
    }

    /// <summary>Q = P tan(acos pf). A negative power factor is a leading one.</summary>
    private IEnumerable<Sample> Reactive(List<Sample> kw, List<Sample> factors)
    {
        var powers = kw.ToDictionary(sample => sample.Time, sample => sample.Value);
        foreach (var factor in factors)
        {
            if (Math.Abs(factor.Value) > 1)
            {
                FaultOnce(factor, $"the power factor is {Wording.Exact(factor.Value)}, but must be between -1 and 1.");
            }
            else if (factor.Value != 0 && powers.TryGetValue(factor.Time, out var power))
            {
                yield return factor with { Value = power * Math.Sqrt(1 - (factor.Value * factor.Value)) / factor.Value };
            }
        }
    }

    private static List<Sample> Fill(List<Sample> known, IEnumerable<Sample> others)
    {
        List<Sample> all = [.. known.UnionBy(others, sample => sample.Time)];
        Sample.Sort(all);
        return all;
    }
}
