using System.CommandLine;

namespace Mslp.Cli;

/// <summary>One call of a command: its arguments, where it prints, and whether the user has asked it to stop.</summary>
internal sealed class Invocation(ParseResult parsed, CancellationToken cancellation)
{
    private readonly HashSet<string> warned = [];

    public ParseResult Parsed => parsed;

    /// <summary>Standard output, for what the command was asked to list.</summary>
    public TextWriter Output => parsed.InvocationConfiguration.Output;

    /// <summary>Standard error, for messages and progress.</summary>
    public TextWriter Messages => parsed.InvocationConfiguration.Error;

    /// <summary>Set by Ctrl-C and by SIGTERM.</summary>
    public CancellationToken Cancellation => cancellation;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>Prints a doubt, unless the same text was printed before. Any thread may call it.</summary>
    public void Warn(string text)
    {
        lock (warned)
        {
            if (warned.Add(text))
            {
                Messages.WriteLine($"warning: {text}");
            }
        }
    }

    public void Warn(IEnumerable<InputFault> doubts)
    {
        foreach (var doubt in doubts)
        {
            Warn(doubt.ToString());
        }
    }
}
