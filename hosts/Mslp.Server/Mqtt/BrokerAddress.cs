using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using Mslp.Server.Storage;

namespace Mslp.Server.Mqtt;

/// <summary>Where the broker is, whom to trust there, and who this store is to it.</summary>
internal sealed class BrokerAddress(ServerSettings settings, StoreIdentity store)
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private readonly X509Certificate2Collection? authorities = settings.MqttCa is { } file ? Read(file) : null;

    /// <summary>Names the session that all servers on this store and prefix take turns at.</summary>
    public string ClientId { get; } = $"mslp-{store.Name[..12]}-{settings.MqttTopic.Replace('/', '-')}";

    public string Name => settings.Mqtt!.Authority;

    /// <summary>Connects, or throws with the broker's reason.</summary>
    public static async Task<MqttClientConnectResult> Connect(
        IMqttClient client, MqttClientOptionsBuilder options, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(Patience);
        var connection = await client.ConnectAsync(options.Build(), patience.Token);
        return connection.ResultCode == MqttClientConnectResultCode.Success
            ? connection
            : throw new IOException($"The broker refused the connection: {connection.ResultCode}.");
    }

    public MqttClientOptionsBuilder Options(string clientId)
    {
        var broker = settings.Mqtt!;
        var isTls = broker.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.IdnHost, broker.Port > 0 ? broker.Port : isTls ? 8883 : 1883)

            // MQTTnet asks for revocation lists by default and fails without one, and a private authority seldom has any.
            .WithTlsOptions(tls => tls.UseTls(isTls).WithTargetHost(broker.IdnHost).WithTrustChain(authorities)
                .WithRevocationMode(X509RevocationMode.NoCheck))
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId(clientId)
            .WithTimeout(Patience);
        return settings.MqttUser is { } user ? options.WithCredentials(user, settings.MqttPassword) : options;
    }

    private static X509Certificate2Collection Read(string file)
    {
        try
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPemFile(file);
            return certificates.Count > 0 ? certificates : throw new CryptographicException("It holds none.");
        }
        catch (Exception failure) when (failure is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"--mqtt-ca: {file} is not a PEM certificate: {failure.Message}");
        }
    }
}
