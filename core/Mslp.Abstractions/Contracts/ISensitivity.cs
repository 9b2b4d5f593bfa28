namespace Mslp;

/// <summary>The <c>sensitivity</c> contract: how each channel changes per kW, per kvar and per source volt.</summary>
public interface ISensitivity : IPlugin
{
    /// <summary>Prepares a feeder and its meters for many states.</summary>
    IPreparedSensitivity Prepare(IMeteredFeeder feeder);
}

/// <summary>A feeder that is ready to linearise. It belongs to one worker.</summary>
public interface IPreparedSensitivity
{
    /// <summary>Linearises the channels at a solved state.</summary>
    Sensitivities Compute(SolvedState point);
}

/// <summary>A state with its power flow.</summary>
/// <param name="State">Powers and source offsets, in the order of <see cref="Feeder.State"/>.</param>
/// <param name="Volts">Node voltages, valid at least at the loads, the sources and the meters.</param>
public readonly record struct SolvedState(ReadOnlyMemory<double> State, ReadOnlyMemory<Complex> Volts);

/// <summary>The derivatives of all channels by all of a state's numbers. Each linearisation is a new object.</summary>
/// <param name="Channels">The number of channels.</param>
/// <param name="Values">For each number of the state in turn, every channel's derivative. The next call may reuse the memory.</param>
public sealed record Sensitivities(int Channels, ReadOnlyMemory<double> Values)
{
    /// <summary>The change of a channel per unit of one number of the state.</summary>
    public double this[int channel, int variable] => Values.Span[(variable * Channels) + channel];
}
