using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>xycurve</c>: straight lines between points, carried on beyond the ends.</summary>
internal sealed class CurveObject(Definition definition) : DssObject(definition)
{
    public const string Properties = "npts points yarray xarray csvfile sngfile dblfile x y xshift yshift xscale yscale";

    private const int MostPoints = 10_000;

    private (int Count, List<double> X, List<double> Y) points = (0, [], []);

    private int Count => Math.Min(points.Count, Math.Min(points.X.Count, points.Y.Count));

    public override void Set(DssValue value)
    {
        var reading = Circuit.Reading;
        switch (value.Property)
        {
            case "npts": points.Count = value.Integer(0, MostPoints); break;
            case "xarray": points.X = value.Numbers(); break;
            case "yarray": points.Y = value.Numbers(); break;
            case "points": SetPairs(value.Numbers()); break;
            case "sngfile" or "dblfile": SetPairs(NumberFiles.Binary(value.Text, value.Property == "sngfile", reading)); break;
            case "csvfile":
                var columns = NumberFiles.Column(value.Text, 0, hasHeader: false, reading)
                    .Zip(NumberFiles.Column(value.Text, 1, hasHeader: false, reading));
                SetPairs([.. columns.SelectMany(point => new[] { point.First, point.Second })]);
                break;
            case "like": points = Like<CurveObject>(value).points; break;
        }
    }

    public double At(double x)
    {
        var (count, xs, ys) = (Count, points.X, points.Y);
        if (count < 2)
        {
            return count == 1 ? ys[0] : throw new DssFaultException($"{FullName} needs npts and its points.");
        }

        var upper = xs.BinarySearch(1, count - 2, x, null) is var found && found < 0 ? ~found : found;
        return xs[upper] == xs[upper - 1]
            ? ys[upper]
            : double.Lerp(ys[upper - 1], ys[upper], (x - xs[upper - 1]) / (xs[upper] - xs[upper - 1]));
    }

    private void SetPairs(List<double> numbers)
    {
        var pairs = numbers.Chunk(2).Where(pair => pair.Length == 2).Take(MostPoints).ToList();
        points = (pairs.Count, pairs.ConvertAll(pair => pair[0]), pairs.ConvertAll(pair => pair[1]));
    }
}
