using System.Globalization;
using System.Runtime.InteropServices;
using Mslp.Cli;

// Messages show numbers as the files do, whatever the locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return CommandLine.Run(args, Console.Out, Console.Error, stop.Token);

// The first signal asks the work to stop and tidy up. A second ends the process, and so does work that has not stopped in time.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
    _ = Task.Delay(TimeSpan.FromSeconds(5)).ContinueWith(
        _ =>
        {
            Console.Error.WriteLine("Interrupted.");
            Environment.Exit(ExitCode.Failed);
        },
        TaskScheduler.Default);
}
