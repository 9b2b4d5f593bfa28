// Most of these tests wait for other processes, so more of them can run at once than there are cores.
[assembly: LevelOfParallelism(3)]
[assembly: Parallelizable(ParallelScope.Fixtures)]

namespace Mslp.Server.Tests;

/// <summary>What is slow to make and safe to share: the simulated case, and a PostgreSQL in which each test has its own database.</summary>
[SetUpFixture]
internal sealed class SharedRig
{
    private static readonly Lazy<Village> LazyVillage = new(() => new Village());
    private static readonly Lazy<Postgres> LazyPostgres = new(() => new Postgres());

    public static Village Village => LazyVillage.Value;

    public static string NewPostgresDatabase()
    {
        Postgres.Require();
        return LazyPostgres.Value.NewDatabase();
    }

    [OneTimeTearDown]
    public void StopPostgres()
    {
        if (LazyPostgres.IsValueCreated)
        {
            LazyPostgres.Value.Dispose();
        }
    }
}
