using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>
/// A reduced network with its loads linearised, for eight small changes at a time. A load at constant power answers a change of
/// its voltage with one of its current, which changes the voltages again.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="transposed">Whether to solve the adjoint, whose solution is an effect per ampere injected.</param>
internal sealed unsafe class LoadFeedback(ReducedNetwork network, bool transposed)
{
    private readonly Aligned<Phasors> injected = new(network.Rows + 1);
    private readonly Aligned<Phasors> rows = new(network.Rows + 1);
    private readonly Aligned<Phasors> across = new(network.LoadRows.Length);
    private readonly Complex[] answers = new Complex[network.LoadRows.Length];

    /// <summary><c>dI = AmpsPerKw (dP - j dQ)</c> for each load phase, at a fixed voltage.</summary>
    public Complex[] AmpsPerKw { get; } = new Complex[network.LoadRows.Length];

    /// <summary>What is injected at each row besides the loads' answer, for the caller to set.</summary>
    public Span<Phasors> Injected => injected.Span;

    /// <summary>The solution at each row.</summary>
    public ReadOnlySpan<Phasors> Rows => rows.Span;

    /// <summary>What a load phase injects at its first end is this times the conjugate of the solution across it.</summary>
    public Complex AnswerOf(int phase) => answers[phase];

    [MethodImpl(Kernels.Hot)]
    public void MoveTo(SolvedState point)
    {
        var (phases, perKw) = (network.Feeder.LoadPhases, AmpsPerKw);
        var state = point.State.Span;
        var volts = point.Volts.Span;
        for (var phase = 0; phase < perKw.Length; phase++)
        {
            perKw[phase] = LoadCurrent.AmpsPerKw(phases[phase].Port.Across(volts));
            var answer = new Complex(1e-3 * state[phase], -1e-3 * state[perKw.Length + phase]) * perKw[phase] * perKw[phase];
            answers[phase] = transposed ? Complex.Conjugate(answer) : answer;
        }
    }

    /// <summary>Solves as if the loads did not answer.</summary>
    public void Start()
    {
        Injected.CopyTo(rows.Span);
        network.Substitution.Solve(rows.Span, transposed);
    }

    /// <summary>Solves again, with the loads' answer to the last solution.</summary>
    /// <param name="settled">The lanes whose solution is to stay as it is, whatever the others need. None just after a start.</param>
    [MethodImpl(Kernels.Hot)]
    public void Iterate(Vector512<double> settled = default)
    {
        nint count = answers.Length, earth = rows.Length - 1;
        fixed (Port* ports = network.LoadRows)
        fixed (Complex* factors = answers)
        fixed (Phasors* x = rows.Span, fed = across.Span)
        {
            var isAnySettled = settled.AsInt64() != Vector512<long>.Zero;
            for (nint phase = 0; phase < count; phase++)
            {
                var now = x[ports[phase].From] - x[ports[phase].To];
                fed[phase] = isAnySettled ? Phasors.Select(settled, fed[phase], now) : now;
            }

            Injected.CopyTo(rows.Span);
            for (nint phase = 0; phase < count; phase++)
            {
                var answer = factors[phase] * fed[phase].Conjugate;
                x[ports[phase].From] += answer;
                if (ports[phase].To != earth)
                {
                    x[ports[phase].To] -= answer;
                }
            }
        }

        network.Substitution.Solve(rows.Span, transposed);
    }

    /// <summary>The squared size of the solution across the loads, and of its change in the last iteration.</summary>
    [MethodImpl(Kernels.Hot)]
    public (Vector512<double> Size, Vector512<double> Change) Progress()
    {
        Vector512<double> size = default, change = default;
        fixed (Port* ports = network.LoadRows)
        fixed (Phasors* x = rows.Span, fed = across.Span)
        {
            for (nint phase = 0, count = answers.Length; phase < count; phase++)
            {
                var now = x[ports[phase].From] - x[ports[phase].To];
                size += now.Norm;
                change += (now - fed[phase]).Norm;
            }
        }

        return (size, change);
    }
}
