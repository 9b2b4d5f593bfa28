using Mslp.Server.Estimation;
using Orleans.Configuration;
using Orleans.Runtime.Placement;

namespace Mslp.Server.Cluster;

internal static class ClusterHosting
{
    /// <summary>How often a server notes in the store that it lives.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    /// <summary>Makes this server a member of the cluster of all servers on its store.</summary>
    public static void AddCluster(this WebApplicationBuilder builder, ServerSettings settings, string storeIdentity, int port)
    {
        builder.Services.AddSingleton<IMembershipTable, MembershipTable>();
        builder.Services.AddSingleton<FeederHomes>();
        builder.Services.AddSingleton<IFeederDispatch, ClusterDispatch>();
        builder.UseOrleans(silo =>
        {
            silo.Services.AddSingleton<IFatalErrorHandler, ClusterExit>();
            silo.Services.AddPlacementDirector<HomePlacement>(services => services.GetRequiredService<FeederHomes>());
            silo.Configure<ClusterOptions>(options => (options.ClusterId, options.ServiceId) = (storeIdentity, "mslp"));

            // There are no Orleans clients, so there is no gateway.
            silo.ConfigureEndpoints(settings.ClusterAddress, port, gatewayPort: 0, listenOnAnyHostAddress: false);
            silo.Configure<ClusterMembershipOptions>(options =>
            {
                // A server that starts after all others have crashed waits for three of these before it goes on alone.
                options.IAmAliveTablePublishTimeout = Heartbeat;
                options.TableRefreshTimeout = TimeSpan.FromSeconds(5);
                options.ProbeTimeout = TimeSpan.FromSeconds(3);
                options.MaxJoinAttemptTime = settings.JoinPatience.ToTimeSpan();
            });

            // A feeder keeps its fitted day between readings that may be an hour apart.
            silo.Configure<GrainCollectionOptions>(options => options.CollectionAge = FeederWorker.IdleLife.ToTimeSpan());
        });
    }
}
