using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Server.Api;
using Mslp.Server.Cluster;
using Mslp.Server.Dashboard;
using Mslp.Server.Estimation;
using Mslp.Server.Feeders;
using Mslp.Server.Mqtt;
using Mslp.Server.Rows;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server;

/// <summary>A running server: its store, its services and its routes.</summary>
internal sealed class LiveServer : IAsyncDisposable
{
    private readonly Database database;
    private ClusterPort? clusterPort;
    private WebApplication? app;

    private LiveServer(Database database) => this.database = database;

    public string Url => app!.Urls.First();

    public IServiceProvider Services => app!.Services;

    /// <param name="output">Gets what the user must see, and a log must not hold.</param>
    public static async Task<LiveServer> Start(ServerSettings settings, TextWriter output)
    {
        var catalogue = PluginCatalogue.Load(settings.Plugins);
        var pipeline = PipelineReader.Read(settings.Pipeline, settings.Sets, catalogue);
        var cases = settings.Cases is null ? [] : CaseFolders.In(settings.Cases);
        catalogue.Warnings.ToList().ForEach(warning => output.WriteLine($"warning: {warning}"));

        // Estimates keep their threads busy, and requests must not wait for the pool to notice.
        ThreadPool.GetMinThreads(out var threads, out var ports);
        ThreadPool.SetMinThreads(
            Math.Max(threads, (settings.Jobs * (1 + WorkQueue.OverrunsPerJob)) + Environment.ProcessorCount + 4), ports);

        var server = new LiveServer(settings.Postgres is { } postgres ? new PostgresDatabase(postgres) : new SqliteDatabase(settings.Data));
        try
        {
            server.app = server.Build(settings, new StoreIdentity(await Schema.Migrate(server.database)), catalogue, pipeline);
            await server.Open(settings, cases, output);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public Task WaitForShutdown() => app!.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        if (app is not null)
        {
            if (!app.Lifetime.ApplicationStopped.IsCancellationRequested)
            {
                await app.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await app.DisposeAsync();
        }

        clusterPort?.Dispose();
        database.Dispose();
    }

    private async Task Open(ServerSettings settings, List<string> cases, TextWriter output)
    {
        var startup = Services.GetRequiredService<Startup>();
        _ = Services.GetRequiredService<Health>();
        if (clusterPort is not null)
        {
            await LoopbackCheck.Run(Services.GetRequiredService<IMembershipTable>(), new(settings.ClusterAddress, clusterPort.Number));
        }

        try
        {
            await app!.StartAsync();
        }
        catch (OrleansException failure)
        {
            throw new IOException(
                "This server cannot join the others on its store. Each must reach every other's --cluster-address and --cluster-port. "
                + Log.OneLine(failure.Message),
                failure);
        }
        catch (Exception failure)
            when (failure is InvalidOperationException or FormatException or ArgumentException or System.Net.Sockets.SocketException)
        {
            throw new BadInputException($"--urls: cannot listen at {settings.Urls}: {failure.Message}");
        }

        var tokens = Services.GetRequiredService<Tokens>();
        if (await tokens.CreateFirst() is { } secret)
        {
            await output.WriteLineAsync($"The administrator's token, shown only this once: {secret}");
        }

        await CaseFolders.Add(cases, Services, app.Lifetime.ApplicationStopping);
        if (settings.IsDemo)
        {
            await Services.GetRequiredService<DemoReplay>().Begin();
        }

        startup.Finish();
        await output.WriteLineAsync(settings.IsDemo
            ? $"A simulated feeder is live. Open {Url}/feeders/{DemoReplay.Id}#token={tokens.CreateViewer()}"
            : $"Listening on {string.Join(" and ", app.Urls)}");
    }

    private WebApplication Build(ServerSettings settings, StoreIdentity store, PluginCatalogue catalogue, Pipeline pipeline)
    {
        // An empty builder reads no settings file and no ASPNETCORE_ variable, which could open another address.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = "mslp-server", EnvironmentName = "Production" });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().UseUrls(settings.Urls).ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, 1 << 16);
            kestrel.ConfigureHttpsDefaults(https => (https.ServerCertificate, https.ServerCertificateChain) = Certificate(settings));
        });
        builder.Logging.AddSimpleConsole(
            console => (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-dd'T'HH:mm:ss'Z' "))
            .SetMinimumLevel(LogLevel.Warning).AddFilter("Mslp", LogLevel.Information).AddFilter("Orleans", LogLevel.Error)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);

        var services = builder.Services;
        services.Configure<Microsoft.Extensions.Logging.Console.ConsoleLoggerOptions>(
            console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.AddRouting().ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions)).AddApiDescription();
        services.AddSingleton(settings).AddSingleton(store).AddSingleton(catalogue).AddSingleton(pipeline).AddSingleton(database)
            .AddSingleton<IClock>(SystemClock.Instance).AddSingleton(new WorkQueue(settings.Jobs, TimeSpan.FromSeconds(2)))
            .AddSingleton<FeederStore>().AddSingleton<DefinitionStore>().AddSingleton<RowStore>()
            .AddSingleton<EstimateStore>().AddSingleton<EventStore>().AddSingleton<WeekStore>().AddSingleton<Leases>()
            .AddSingleton<Definitions>().AddSingleton<Registry>().AddSingleton<Ingestion>().AddSingleton<PartsPool>()
            .AddSingleton<LiveReport>().AddSingleton<RefusalStore>().AddSingleton<RowExport>().AddSingleton<CaseExport>()
            .AddSingleton<Health>().AddSingleton(new BrokerAddress(settings, store)).AddSingleton<BrokerOutlet>()
            .AddSingleton<Tokens>().AddSingleton<Gate>().AddSingleton<Problems>().AddSingleton<Startup>().AddSingleton<ServerMetrics>()
            .AddSingleton<MessageIntake>().AddSingleton<DemoReplay>();
        if (database.IsShared)
        {
            clusterPort = ClusterPort.Reserve(settings.ClusterAddress, settings.ClusterPort);
            builder.AddCluster(settings, store.Name, clusterPort.Number);
        }
        else
        {
            services.AddSingleton<LocalDispatch>().AddSingleton<IFeederDispatch>(made => made.GetRequiredService<LocalDispatch>())
                .AddHostedService(made => made.GetRequiredService<LocalDispatch>());
        }

        services.AddHostedService<Sweeper>().AddHostedService<RefusalSweeper>().AddHostedService<BrokerLink>()
            .AddHostedService(made => made.GetRequiredService<BrokerOutlet>())
            .AddHostedService(made => made.GetRequiredService<DemoReplay>());
        return Route(builder.Build());
    }

    private static WebApplication Route(WebApplication app)
    {
        app.UseMiddleware<Problems>().UseMiddleware<Startup>().UseRouting().UseMiddleware<Gate>();
        app.MapService();
        app.MapFeeders();
        app.MapRows();
        app.MapRefused();
        app.MapEstimates();
        app.MapEvents();
        app.MapTokens();
        app.MapDashboard();
        return app;
    }

    private static (X509Certificate2, X509Certificate2Collection) Certificate(ServerSettings settings)
    {
        var file = settings.Certificate ?? throw new BadInputException("An https address needs --certificate.");
        try
        {
            // Windows serves no key that exists only in memory, as one read from PEM does.
            using var read = X509Certificate2.CreateFromPemFile(file, settings.CertificateKey);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(file);
            return (X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null), chain);
        }
        catch (Exception failure) when (failure is CryptographicException or IOException or ArgumentException)
        {
            throw new BadInputException($"{file}: this is not a PEM certificate with its key: {failure.Message}");
        }
    }
}
