using System.Runtime.InteropServices;
using Mslp.Grid.Measuring;

namespace Mslp.Estimation;

/// <summary>One worker's power flow and sensitivity plugins, prepared for one feeder and held to their contracts.</summary>
internal sealed class MeteredFeeder : IMeteredFeeder, IDisposable
{
    private readonly PipelineParts parts;
    private readonly Lazy<IPreparedPowerFlow> powerFlow;
    private readonly Lazy<IPreparedSensitivity> sensitivity;
    private Complex[] linearisedVolts = [];
    private bool isLinearising;

    public MeteredFeeder(Feeder feeder, Metering metering, PipelineParts parts)
    {
        (Feeder, Metering, Meters, this.parts) = (feeder, metering, new MeterModel(feeder, metering), parts);
        var setup = new PowerFlowSetup(feeder) { WatchedNodes = Meters.WatchedNodes };
        powerFlow = new(() => parts.PowerFlow.Call(plugin => plugin.Prepare(setup)), LazyThreadSafetyMode.None);
        sensitivity = new(() => parts.Sensitivity.Call(plugin => plugin.Prepare(this)), LazyThreadSafetyMode.None);
    }

    /// <summary>Raised before the memory of the last sensitivities is written over.</summary>
    public event Action? Linearising;

    public Feeder Feeder { get; }

    public Metering Metering { get; }

    public MeterModel Meters { get; }

    /// <summary>The voltages of the last point that was linearised.</summary>
    public ReadOnlyMemory<Complex> LinearisedVolts => linearisedVolts;

    /// <summary>Prepares both plugins now and not at their first use.</summary>
    public void Prepare() => _ = (powerFlow.Value, sensitivity.Value);

    public PowerFlowSolution Solve(PowerFlowRequest request)
    {
        try
        {
            var solution = powerFlow.Value.Solve(request);
            if (solution.Failure is null)
            {
                parts.PowerFlow.RequireCount(solution.Volts.Length, Feeder.Nodes.Length, "node voltages");
                if (!request.WatchedOnly)
                {
                    parts.PowerFlow.RequireNumbers(
                        MemoryMarshal.Cast<Complex, double>(solution.Volts.Span), 2 * Feeder.Nodes.Length, "voltages");
                }
            }

            return solution;
        }
        catch (Exception error) when (Blame.IsPlugins(error))
        {
            throw parts.PowerFlow.Threw(error);
        }
    }

    public void Measure(SolvedState point, Span<double> channels)
    {
        Meters.Evaluate(point.Volts.Span, point.State.Span, channels);
        parts.PowerFlow.RequireNumbers(channels[..Metering.Channels.Length], Metering.Channels.Length, "voltages");
    }

    public bool TryMeasure(ReadOnlyMemory<double> state, Span<double> channels)
    {
        var solution = Solve(new PowerFlowRequest(state) { WatchedOnly = true, StartVolts = isLinearising ? linearisedVolts : default });
        if (solution.Failure is null)
        {
            Measure(new SolvedState(state, solution.Volts), channels);
        }

        return solution.Failure is null;
    }

    public Sensitivities? Linearise(ReadOnlyMemory<double> state) =>
        Solve(new PowerFlowRequest(state) { WatchedOnly = true }) is { Failure: null } solution
            ? Linearise(new SolvedState(state, solution.Volts))
            : null;

    /// <summary>A plugin may solve more power flows meanwhile, which write over the last solution.</summary>
    public Sensitivities Linearise(SolvedState point)
    {
        Linearising?.Invoke();
        point.Volts.Span.CopyTo(Grid.Algebra.Kernels.Fit(ref linearisedVolts, Feeder.Nodes.Length));
        isLinearising = true;
        try
        {
            var result = sensitivity.Value.Compute(point with { Volts = linearisedVolts })
                ?? throw parts.Sensitivity.Fault("returned null");
            parts.Sensitivity.RequireCount(result.Channels, Metering.Channels.Length, "channels");
            parts.Sensitivity.RequireNumbers(result.Values.Span, result.Channels * Feeder.State.Count, "sensitivities");
            return result;
        }
        catch (Exception error) when (Blame.IsPlugins(error))
        {
            throw parts.Sensitivity.Threw(error);
        }
        finally
        {
            isLinearising = false;
        }
    }

    public void Dispose()
    {
        if (powerFlow.IsValueCreated)
        {
            powerFlow.Value.Dispose();
        }
    }
}
