using System.Text;

namespace Mslp.Results;

/// <summary>The text of a <c>.dss</c> file that stands alone.</summary>
internal static class NetworkScript
{
    /// <summary>The feeder's commands in paragraphs by class, and those that make OpenDSS solve it.</summary>
    public static string Of(Feeder feeder)
    {
        var text = new StringBuilder("! Written by MSLP. Taps, switches and capacitors are held as they are written.\nclear\n");
        var (last, run) = ("", 0);
        foreach (var command in feeder.Script)
        {
            var kind = command.StartsWith("new ", StringComparison.Ordinal)
                ? command.Split('.')[0].Replace("\"", "") : command.Split(' ')[0];
            text.Append(kind != last && run != 1 ? "\n" : "").Append(command).Append('\n');
            (last, run) = (kind, kind == last ? run + 1 : 1);
        }

        return text.Append("\nset maxiterations=1000 tolerance=1e-8\nsolve\n").ToString();
    }
}
