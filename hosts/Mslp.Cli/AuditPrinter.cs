using Mslp.Engine.Auditing;
using Mslp.Engine.Runs;
using Mslp.Estimation;

namespace Mslp.Cli;

/// <summary>Runs an audit with its warnings and its progress on standard error.</summary>
internal static class AuditPrinter
{
    public static AuditSummary Run(Invocation call, Case input, string caseName, Pipeline pipeline, string outFolder)
    {
        using var bar = new ProgressBar(call.Messages, "Auditing", call.Messages == Console.Error && !Console.IsErrorRedirected);
        var options = new RunOptions { CaseName = caseName, Warn = Warn, Cancellation = call.Cancellation };
        return AuditRun.Run(input, pipeline, outFolder, options, bar.Report);

        void Warn(string text)
        {
            bar.EndLine();
            call.Warn(text);
        }
    }
}
