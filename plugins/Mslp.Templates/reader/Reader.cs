using System.Globalization;
using System.Numerics;
using Mslp;
using Mslp.Networks;

namespace MyCompany;

[Plugin("my-reader", "A table of a supply, cables and customers.")]
public sealed class Reader : INetworkReader
{
    private const string FirstLine = "my-reader network";

    // With a neutral like the phases, a current that returns through it meets four times the impedance.
    private const double ZeroSequenceRatio = 4;

    public bool Recognises(NetworkFiles files) => files.Paths.Any(IsOurs);

    public NetworkReading Read(NetworkFiles files)
    {
        var path = files.Paths.First(IsOurs);
        var (elements, faults) = (new List<NetworkElement>(), new List<InputFault>());
        var rows = TextEncodings.Decode(File.ReadAllBytes(path)).Split('\n', StringSplitOptions.TrimEntries);
        foreach (var (index, row) in rows.Index().Skip(1).Where(row => row.Item is not ("" or ['#', ..])))
        {
            try
            {
                elements.Add(Element(row.Split(',', StringSplitOptions.TrimEntries)) with { Origin = (path, index + 1) });
            }
            catch (FormatException fault)
            {
                faults.Add(new InputFault(fault.Message) { File = path, Line = index + 1 });
            }
        }

        return faults.Count > 0
            ? throw new BadInputException([.. faults])
            : new NetworkReading(new NetworkDescription(Path.GetFileNameWithoutExtension(path), Hertz: 50, [.. elements]))
            {
                Files = [path],
            };
    }

    private static bool IsOurs(string path) => NetworkFiles.Head(path).StartsWith(FirstLine, StringComparison.OrdinalIgnoreCase);

    private static NetworkElement Element(string[] cells) => cells switch
    {
        ["supply", var bus, var volts] =>
            new VoltageSource("source", ThreePhases(bus), Kv: Number(volts) / 1000) { PositiveOhms = new(0.004, 0.016) },
        ["cable", var name, var from, var to, var metres, var r, var x] =>
            new Line(name, ThreePhases(from), ThreePhases(to), Cable(new Complex(Number(r), Number(x))), Number(metres)),

        // Conductors 1 to 3 are the phases, and the current returns through 0, which is earth.
        ["customer", var name, var bus, ("1" or "2" or "3" or "123") and var phases, var kw] =>
            new LoadElement(name, new Connection(bus, [.. phases.Select(digit => digit - '0'), 0]), Number(kw), Kvar: 0.3 * Number(kw)),
        _ => throw new FormatException(
            $"{Quoted.Text(string.Join(',', cells))} is not a supply, a cable or a customer with all its cells."),
    };

    private static Connection ThreePhases(string bus) => new(bus, [1, 2, 3]);

    private static CableType Cable(Complex ohmsPerKm) => new("", SequenceMatrix.Of(3, ohmsPerKm, ZeroSequenceRatio * ohmsPerKm));

    private static double Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new FormatException($"{Quoted.Text(cell)} is not a number.");
}
