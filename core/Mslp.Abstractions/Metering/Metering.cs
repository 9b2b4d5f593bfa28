namespace Mslp;

/// <summary>Meters and their channels. Rows of readings and of sensitivities are in the order of the channels.</summary>
/// <param name="Meters">The meters.</param>
/// <param name="Channels">Their channels. One may have no reading yet, and must then have no effect.</param>
public sealed record Metering(ImmutableArray<Meter> Meters, ImmutableArray<Channel> Channels);
