using System.Collections.Concurrent;
using System.Globalization;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class CrashTests
{
    private static Village Village => SharedRig.Village;

    [TestCase("sqlite")]
    [TestCase("postgres")]
    public async Task A_kill_while_ingesting_loses_no_acknowledged_row_and_no_owed_estimate(string store)
    {
        using var data = new ScratchFolder();
        string[] arguments = store == "sqlite"
            ? ["--data", data.Root]
            : ["--postgres", SharedRig.NewPostgresDatabase(), "--cluster-port", Programs.FreePort().ToString(CultureInfo.InvariantCulture)];
        var acknowledged = new ConcurrentDictionary<string, int>();
        using (var doomed = await ServerProcess.Start(arguments))
        {
            await doomed.Add("a", Village.Files(1));
            await doomed.Add("b", Village.Files(1));
            var senders = Task.WhenAll(Send(doomed, "a"), Send(doomed, "b"));
            await senders.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Assert.That(senders.Exception?.InnerExceptions, Has.Count.EqualTo(2).And.All.InstanceOf<HttpRequestException>());
        }

        using var restarted = await ServerProcess.Start(arguments);
        foreach (var id in new[] { "a", "b" })
        {
            // The request in flight may have been stored too.
            var newest = NodaTime.Text.InstantPattern.General.Parse((string)(await restarted.Status(id))["newest_reading"]!).Value;
            var stored = (int)((newest - From) / Step) + 1;
            Assert.That(stored - acknowledged.GetValueOrDefault(id, 1), Is.InRange(0, 1));
            Client.AssertSameVoltages(await restarted.Settled(id, stored), Batch(Village.Files(stored)));
        }

        async Task Send(ServerProcess server, string id)
        {
            for (var step = 1; step < 190; step++)
            {
                await server.Report(id, Village.Readings.At(StepAt(step)));
                acknowledged[id] = step + 1;
                if (step == 15)
                {
                    server.Kill();
                }
            }
        }
    }
}
