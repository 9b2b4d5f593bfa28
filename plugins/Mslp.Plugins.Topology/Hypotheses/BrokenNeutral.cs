using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// The neutral is open above a bus. The star point behind it moves by a phasor <c>n</c>, so that each meter there reads
/// <c>|V - n|</c>: two unknowns for three or more readings, which a meter's fault seldom fits.
/// </summary>
/// <param name="bus">The first bus behind the break.</param>
/// <param name="volts">The channels of volts to neutral behind it.</param>
/// <param name="flows">The channels of power behind it, which are measured with those volts.</param>
internal sealed class BrokenNeutral(int bus, int[] volts, int[] flows) : Disturbance(10)
{
    // Shares of the nominal voltage: the least shift that is taken for a break, and the standard deviation of one.
    private const double LeastShift = 0.02;
    private const double UsualShift = 0.1;

    // The share of the shift by which one meter may differ from the rest, and the share of a flow that it makes unsure.
    private const double ShiftError = 0.015;
    private const double FlowError = 0.2;
    private const int Iterations = 6;

    public int Bus => bus;

    public override bool HasKnownSize => true;

    public override bool IsLarge => true;

    public IEnumerable<int> Channels => volts.Concat(flows);

    /// <summary>One for each set of meters that the break of a line can cut off.</summary>
    public static IEnumerable<BrokenNeutral> AllOf(SwitchedNetwork model, Observed observed)
    {
        var (tree, graph, tried) = (model.Tree, model.Graph, new HashSet<int>());
        foreach (var meter in observed.Metering.Meters.Take(observed.Meters))
        {
            var known = 0;
            for (var at = meter.Bus; tree.IsFedByLine(at) && tried.Add(at); at = graph.ParentBus[at])
            {
                var (top, head) = (at, graph.HeadOf(at));
                int[] behind =
                    [.. Enumerable.Range(0, observed.Meters).Where(other => tree.IsBelow(observed.Metering.Meters[other].Bus, top))];
                if (behind.Length > known && tree.IsOnlyWayTo(at))
                {
                    known = behind.Length;
                    int[] own = [.. behind.Where(other => graph.HeadOf(observed.Metering.Meters[other].Bus) == head)];
                    yield return new BrokenNeutral(
                        at,
                        observed.Where(channel => own.Contains(channel.Meter) && channel.Quantity == Quantity.Volts),
                        observed.Where(channel => own.Contains(channel.Meter) && !channel.IsVoltage));
                }
            }
        }
    }

    public override bool MayBegin(RowTest test)
    {
        var (count, phases, least, most) = (0, 0, double.MaxValue, double.MinValue);
        foreach (var channel in volts)
        {
            if (test.Residuals[channel] / test.Day.Observed.NominalVolts[channel] is var share && !double.IsNaN(share))
            {
                (count, phases) = (count + 1, phases | (1 << test.Day.Observed[channel].Phase));
                (least, most) = (Math.Min(least, share), Math.Max(most, share));
            }
        }

        // Two readings fit any shift, and so do the phases of meters that are all on one.
        return count >= 3 && !int.IsPow2(phases) && most - least > 1.5 * LeastShift;
    }

    public override void Undo(RowTest test)
    {
        var (shift, level) = Fit(test);
        foreach (var channel in volts)
        {
            var whole = level * test.Period.Phasors[channel];
            test.Readings[channel] -= (whole - shift).Magnitude - whole.Magnitude;
        }
    }

    public override void Allow(RowTest test)
    {
        var (shift, level) = Fit(test);
        var nominal = test.Model.Feeder.Buses[bus].NominalVolts;
        foreach (var axis in (ReadOnlySpan<Complex>)[Complex.One, Complex.ImaginaryOne])
        {
            var direction = test.NewDirection();
            foreach (var channel in volts)
            {
                var seen = (level * test.Period.Phasors[channel]) - shift;
                direction[channel] = seen == 0 ? 0 : (seen * Complex.Conjugate(axis)).Real / seen.Magnitude;
            }

            test.Misfit.Allow(direction, UsualShift * nominal);
        }

        foreach (var channel in Channels.Where(channel => !double.IsNaN(test.Readings[channel])))
        {
            var error = test.Day.Observed.IsVoltage(channel) ? ShiftError * shift.Magnitude : FlowError * Math.Abs(test.Readings[channel]);
            test.Misfit.Allow(channel, error + test.Day.Observed.Floors[channel]);
        }
    }

    /// <summary>The shift and the factor on the expected phasors that fit the readings best, by Gauss-Newton.</summary>
    public (Complex Shift, double Level) Fit(RowTest test)
    {
        var (shift, level) = (Complex.Zero, 1.0);
        var nominal = test.Model.Feeder.Buses[bus].NominalVolts;
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            // The ridge keeps the equations solvable when readings are missing. The level is counted in volts.
            const float Ridge = 1e-3f;
            var (normal, right) = (new Matrix4x4(Ridge, 0, 0, 0, 0, Ridge, 0, 0, 0, 0, Ridge, 0, 0, 0, 0, 1), Vector4.Zero);
            foreach (var channel in volts)
            {
                var seen = (level * test.Period.Phasors[channel]) - shift;
                if (test.Row.Usable[channel] - seen.Magnitude is var residual && !double.IsNaN(residual) && !test.Model.IsDead[channel])
                {
                    var unit = seen / seen.Magnitude;
                    var byLevel = (test.Period.Phasors[channel] * Complex.Conjugate(unit)).Real / nominal;
                    var slopes = new Vector4((float)-unit.Real, (float)-unit.Imaginary, (float)byLevel, 0);
                    normal += Matrix4x4.Create(slopes.X * slopes, slopes.Y * slopes, slopes.Z * slopes, Vector4.Zero);
                    right += (float)residual * slopes;
                }
            }

            var change = Matrix4x4.Invert(normal, out var inverse) ? Vector4.Transform(right, inverse) : Vector4.Zero;
            (shift, level) = (shift + new Complex(change.X, change.Y), Math.Clamp(level + (change.Z / nominal), 0.5, 1.5));
        }

        return (shift, level);
    }
}
