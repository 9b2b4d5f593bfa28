namespace Mslp.Cli;

/// <summary>What the program tells the shell.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Anything that the others do not cover, an interruption too.</summary>
    public const int Failed = 1;

    /// <summary>Bad input or usage. No result was written or overwritten.</summary>
    public const int BadInput = 2;

    /// <summary>Done, but some steps have no estimate.</summary>
    public const int StepsMissing = 3;
}
