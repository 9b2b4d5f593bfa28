using System.Collections.Concurrent;
using System.Diagnostics;
using MQTTnet;
using MQTTnet.Protocol;

namespace Mslp.Server.Tests.Rig;

/// <summary>A real broker of the tests' own, on loopback, that keeps its sessions across a restart.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly string program = Programs.Require("mosquitto", ["mosquitto", "mosquitto.exe"], "/usr/sbin");
    private readonly ScratchFolder folder = new();
    private readonly int port = Programs.FreePort();
    private readonly IMqttClient meters = new MqttClientFactory().CreateMqttClient();
    private Process? process;

    public Mosquitto() => meters.ApplicationMessageReceivedAsync += message =>
    {
        var (topic, text) = (message.ApplicationMessage.Topic, message.ApplicationMessage.ConvertPayloadToString());
        (topic.EndsWith("/events", StringComparison.Ordinal) ? Events : Refusals).Enqueue($"{topic} {text}");
        return Task.CompletedTask;
    };

    /// <summary>More lines for its configuration.</summary>
    public string Settings { get; init; } = "";

    public int Port => port;

    public string Url => $"mqtt://127.0.0.1:{port}";

    public ConcurrentQueue<string> Refusals { get; } = [];

    public ConcurrentQueue<string> Events { get; } = [];

    public async Task Start()
    {
        var settings = folder.Write("mosquitto.conf", $"""
            listener {port} 127.0.0.1
            allow_anonymous true
            user {Environment.UserName}
            log_dest none
            set_tcp_nodelay true
            persistence true
            persistence_location {folder.Root}/
            {Settings}

            """);
        process = Process.Start(program, ["-c", settings]);
        await Programs.Until(TryConnect, "the broker listens");
        await meters.SubscribeAsync("mslp/+/+/refused");
        await meters.SubscribeAsync("mslp/+/events", MqttQualityOfServiceLevel.AtLeastOnce);
    }

    /// <summary>Returns once the broker has the message.</summary>
    public Task Publish(string topic, string payload) => meters.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce);

    /// <summary>Mosquitto saves its sessions when it is asked to stop.</summary>
    public async Task Stop()
    {
        await meters.DisconnectAsync();
        Programs.Run(new ProcessStartInfo("sh", ["-c", $"kill {process!.Id}"]));
        await process.WaitForExitAsync();
        process.Dispose();
        process = null;
    }

    /// <summary>Loses what a stopped broker had saved.</summary>
    public void Forget() => File.Delete(folder.PathOf("mosquitto.db"));

    public void Dispose()
    {
        meters.Dispose();
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        folder.Dispose();
    }

    private async Task<bool> TryConnect()
    {
        try
        {
            await meters.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port)
                .WithKeepAlivePeriod(TimeSpan.FromSeconds(9)).Build());
            return true;
        }
        catch (MQTTnet.Exceptions.MqttCommunicationException)
        {
            return false;
        }
    }
}
