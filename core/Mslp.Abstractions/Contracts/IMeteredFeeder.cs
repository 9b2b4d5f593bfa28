namespace Mslp;

/// <summary>The pipeline's power flow as the estimation meters see it. The engine implements it, for one worker.</summary>
public interface IMeteredFeeder
{
    /// <summary>The network.</summary>
    Feeder Feeder { get; }

    /// <summary>The estimation meters.</summary>
    Metering Metering { get; }

    /// <summary>Solves a state and writes what each channel would read. Returns false when the power flow has no solution.</summary>
    bool TryMeasure(ReadOnlyMemory<double> state, Span<double> channels);
}
