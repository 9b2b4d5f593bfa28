namespace Mslp.Cli.Tests.Networks;

/// <summary>What one run of the program gave.</summary>
internal sealed record Outcome(int Exit, string Output, string Messages)
{
    public static Outcome Of(params string[] args)
    {
        using StringWriter output = new(), messages = new();
        return new Outcome(CommandLine.Run(args, output, messages), output.ToString(), messages.ToString());
    }
}
