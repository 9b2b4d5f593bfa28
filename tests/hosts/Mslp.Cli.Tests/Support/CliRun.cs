namespace Mslp.Cli.Tests.Support;

/// <summary>What one call of a program came to.</summary>
internal sealed record CliRun(int ExitCode, string Output, string Messages)
{
    /// <summary>Runs <c>mslp</c> in this process.</summary>
    public static CliRun Of(params string[] args)
    {
        using StringWriter output = new(), messages = new();
        return new(CommandLine.Run(args, output, TextWriter.Synchronized(messages)), output.ToString(), messages.ToString());
    }

    public CliRun Expect(int exitCode)
    {
        Assert.That(ExitCode, Is.EqualTo(exitCode), Output + Messages);
        return this;
    }
}
