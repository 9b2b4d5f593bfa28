using Mslp.Plugins.Dss.Objects;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>The options of <c>set</c> and <c>solve</c>. Those of the solver, of time series and of reports are skipped.</summary>
internal static class CircuitOptions
{
    public static void Set(List<Token> options, Circuit circuit, ObjectEditor editor)
    {
        var position = -1;
        foreach (var token in options)
        {
            circuit.Reading.Try(null, () =>
                Set(new DssValue(Commands.Options.Next(token, ref position, "option"), token, circuit.Reading), circuit, editor));
        }
    }

    public static void ChangeFolder(DssValue folder, ModelReading reading)
    {
        if (reading.Files.TryFindFolder(folder.Text) is { } found)
        {
            reading.Files.Folder = found;
        }
        else
        {
            reading.Warn(Quoted.Text(folder.Text), "is not a folder that the model can use, so its files are looked for where they were.");
        }
    }

    private static void Set(DssValue value, Circuit circuit, ObjectEditor editor)
    {
        switch (value.Property)
        {
            case "defaultbasefrequency" or "basefrequency":
            case "frequency" when !circuit.Frequency.IsStated:
                circuit.Frequency.State(value, circuit.Name is not null, circuit.Reading);
                break;
            case "frequency" when value.Number() != circuit.Hertz && value.Number() != circuit.Frequency.StatedLate:
                throw value.Unsupported("a solution away from the base frequency");
            case "voltagebases":
                circuit.BaseVolts =
                    [.. value.Numbers().Where(kv => kv > 0).Distinct().Take(1000).Select(kv => kv * 1000 / Math.Sqrt(3))];
                break;
            case "datapath":
                ChangeFolder(value, circuit.Reading);
                break;
            case "element" or "object":
                editor.Select(value);
                break;
            case "allocationfactors" or "cfactors":
                editor.EditAll("load", [new Token(value.Property[..^1], DssValue.Format(value.Positive()), IsQuoted: false)], _ => true);
                break;
            case "loadmodel":
                circuit.AreLoadsImpedances = value.Choice("powerflow", "admittance") == "admittance";
                break;
            case "allowduplicates":
                circuit.AllowsDuplicates = value.Flag();
                break;
            case "cktmodel" when value.Choice("multiphase", "positive") == "positive":
                throw value.Unsupported("a positive-sequence circuit");
            case "longlinecorrection" when value.Flag():
                throw value.Unsupported("long-line corrections");
            case "year" when value.Number() > 1:
                throw value.Unsupported("load growth");
            case "earthmodel":
                circuit.EarthModel = LineObject.ReadEarthModel(value);
                break;
            case "loadmult":
                circuit.LoadMultiplier = value.Number();
                break;
            case "genmult":
                circuit.GenerationMultiplier = value.Number();
                break;
        }
    }
}
