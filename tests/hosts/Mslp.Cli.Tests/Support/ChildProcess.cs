using System.Diagnostics;

namespace Mslp.Cli.Tests.Support;

internal static class ChildProcess
{
    public static Process Start(string program, string folder, IEnumerable<string> args, params (string Name, string Value)[] environment)
    {
        var start =
            new ProcessStartInfo(program, args) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Waits for the end, and disposes the process.</summary>
    public static CliRun Finish(this Process process)
    {
        using (process)
        {
            var (output, messages) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"{process.StartInfo.FileName} hangs.");
            }

            return new CliRun(process.ExitCode, output.Result, messages.Result);
        }
    }
}
