namespace Mslp.Server.Storage;

/// <summary>A random name that a store gets when it is made. It names the cluster on it, and its session at an MQTT broker.</summary>
internal sealed record StoreIdentity(string Name);
