using System.CommandLine;

namespace Mslp.Cli;

/// <summary>One command of <c>mslp</c>. The program finds every implementation in its assembly.</summary>
internal interface IVerb
{
    /// <summary>Its place in the help.</summary>
    int Order { get; }

    Command Build();
}
