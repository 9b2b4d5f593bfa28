using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>loadshape</c>. Only the peak of a shape in actual kW bears on a snapshot, so its points are read only then.</summary>
internal sealed class LoadShapeObject(Definition definition) : DssObject(definition)
{
    public const string Properties = """
        npts interval mult hour mean stddev csvfile sngfile dblfile action qmult useactual pmax qmax sinterval minterval pbase qbase
        pmult pqcsvfile memorymapping interpolation like
        """;

    private (DssValue? Count, Points? Kw, Points? Kvar, DssValue? PeakKw, DssValue? PeakKvar) given;
    private bool isActual;
    private bool hasHours;
    private Complex? peak;

    public override void Set(DssValue value)
    {
        var points = new Points(value, Circuit.Reading.Files.Folder);
        peak = null;
        switch (value.Property)
        {
            case "npts": given.Count = value; break;
            case "interval" or "sinterval" or "minterval":
                hasHours = InlineArithmetic.TryNumber(value.Text, out var interval) && interval == 0;
                break;
            case "mult" or "pmult" or "csvfile" or "sngfile" or "dblfile": given.Kw = points; break;
            case "qmult": given.Kvar = points; break;
            case "pqcsvfile": given.Kw = given.Kvar = points; break;
            case "pmax": given.PeakKw = value; break;
            case "qmax": given.PeakKvar = value; break;
            case "useactual": isActual = value.Flag(); break;
            case "action": isActual &= !value.Text.StartsWith("n", StringComparison.OrdinalIgnoreCase); break;
            case "like":
                var other = Like<LoadShapeObject>(value);
                (given, isActual, hasHours) = (other.given, other.isActual, other.hasHours);
                break;
        }
    }

    /// <summary>kW + j kvar where the kW are largest in size; null for a shape of multipliers.</summary>
    public Complex? ActualPeak()
    {
        if (!isActual || peak is not null)
        {
            return peak;
        }

        var kw = Read(given.Kw, 0).Take(given.Count?.Integer(0, int.MaxValue) ?? int.MaxValue).ToList();
        var at = kw.Count == 0 ? 0 : kw.Index().MaxBy(point => Math.Abs(point.Item)).Index;
        return peak = new Complex(
            kw.Count > 0 ? kw[at] : given.PeakKw?.Number() ?? 1, given.PeakKvar?.Number() ?? Read(given.Kvar, 1).ElementAtOrDefault(at));
    }

    private List<double> Read(Points? points, int column)
    {
        if (points is not var (value, folder))
        {
            return [];
        }

        var (reading, skipped) = (Circuit.Reading, hasHours ? 1 : 0);
        (var present, reading.Files.Folder) = (reading.Files.Folder, folder);
        try
        {
            return value.Property switch
            {
                "csvfile" or "pqcsvfile" => NumberFiles.Column(value.Text, skipped + column, hasHeader: false, reading),
                "sngfile" or "dblfile" =>
                    [.. NumberFiles.Binary(value.Text, value.Property == "sngfile", reading).Chunk(skipped + 1).Select(row => row[^1])],
                _ => value.Numbers(),
            };
        }
        catch (DssFaultException fault) when (!fault.IsFatal)
        {
            throw new DssFaultException($"its power is the peak of {FullName} ({Place.File}:{Place.Line}), where {fault.Message}");
        }
        finally
        {
            reading.Files.Folder = present;
        }
    }

    /// <summary>A list or a file of points, and the folder that was current where it was named.</summary>
    private sealed record Points(DssValue Value, string Folder);
}
