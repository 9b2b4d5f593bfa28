using System.CommandLine;
using Mslp.Estimation;

namespace Mslp.Cli;

/// <summary>Turns whatever ends a command into a message and an exit code.</summary>
internal static class CommandWork
{
    /// <summary>Gives a command its work, which returns an <see cref="ExitCode"/>.</summary>
    public static Command Does(this Command command, Func<Invocation, int> work)
    {
        command.SetAction((parsed, cancellation) => Task.FromResult(Guard(new Invocation(parsed, cancellation), work)));
        return command;
    }

    private static int Guard(Invocation call, Func<Invocation, int> work)
    {
        try
        {
            return work(call);
        }
        catch (Exception error)
        {
            return Report(call, error);
        }
    }

    private static int Report(Invocation call, Exception error)
    {
        switch (error)
        {
            case AggregateException { InnerException: { } first }:
                return Report(call, first);
            case BadInputException bad:
                foreach (var fault in bad.Faults)
                {
                    call.Messages.WriteLine($"error: {fault}");
                }

                return ExitCode.BadInput;
            case OperationCanceledException:
                call.Messages.WriteLine("Interrupted. Earlier results are as they were.");
                return ExitCode.Failed;
            case PluginFaultException or IOException or UnauthorizedAccessException:
                call.Messages.WriteLine($"error: {error.Message}");
                return ExitCode.Failed;
            default:
                call.Messages.WriteLine($"error: MSLP has a bug. Please report it with these lines.{Environment.NewLine}{error}");
                return ExitCode.Failed;
        }
    }
}
