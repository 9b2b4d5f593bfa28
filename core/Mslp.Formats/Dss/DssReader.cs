using Mslp.Formats.Dss.Syntax;

namespace Mslp.Formats.Dss;

/// <summary>A network model as read.</summary>
/// <param name="Feeder">The network.</param>
/// <param name="Warnings">What was held, assumed or found doubtful.</param>
/// <param name="Files">The full path of every file that was read, the main one first.</param>
internal sealed record DssModel(Feeder Feeder, ImmutableArray<InputFault> Warnings, ImmutableArray<string> Files)
{
    /// <summary>
    /// The network for a plain power flow, which like OpenDSS also finds the voltage that is induced on an unfed conductor
    /// beside live ones. To an estimate such a conductor is dead.
    /// </summary>
    public Feeder AsWritten { get; init; } = Feeder;
}

/// <summary>Reads a network model in the OpenDSS language. Nothing in a model is run, and nothing is written.</summary>
internal static class DssReader
{
    /// <summary>Reads a model and the files that it names, which must all lie in <paramref name="confineTo"/> if that is given.</summary>
    /// <exception cref="BadInputException">With every fault found.</exception>
    public static DssModel Read(string path, string? confineTo = null) =>
        Interpret(() => new ModelFiles(path, confineTo), interpreter => interpreter.RunMainFile(path));

    /// <summary>Reads a model that names no files.</summary>
    public static DssModel Parse(string text) =>
        Interpret(() => new ModelFiles(), interpreter => interpreter.RunText(text, "network.dss"));

    private static DssModel Interpret(Func<ModelFiles> files, Action<Interpreter> run)
    {
        Interpreter Pass(double? hertz)
        {
            var interpreter = new Interpreter(new ModelReading(files()), hertz);
            run(interpreter);
            return interpreter;
        }

        // Elements take the frequency as they are made, so one that is stated late needs a second pass.
        var first = Pass(null);
        return (first.Frequency.StatedLate is { } late ? Pass(late) : first).ToModel();
    }
}
