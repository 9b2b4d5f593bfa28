namespace Mslp.Plugins.Calibration;

/// <summary>What the past says of the loads' phases, apart from any one day.</summary>
/// <param name="Shares">For each load phase, what is added to its expected share.</param>
/// <param name="ShiftsKw">For each load phase, how far its solar departs from the shares in full sunshine.</param>
/// <param name="ShiftVariances">For each load, the variance that is left of those shifts.</param>
/// <param name="SolarKw">For each load, what it gives in full sunshine.</param>
/// <param name="PeakExportKw">The loads' export in full sunshine; 0 where no sunshine is looked for.</param>
internal sealed record LearnedShares(double[] Shares, double[] ShiftsKw, double[] ShiftVariances, double[] SolarKw, double PeakExportKw)
{
    public PhaseSplits SplitsOf(Day day, PhaseSplits expected)
    {
        var usual = Sunshine.Usual(day, PeakExportKw);
        var splits = ImmutableArray.CreateBuilder<PhaseSplit>(day.Times.Length);
        for (int step = 0, before = -1; step < day.Times.Length; step++)
        {
            var hour = day.Times[step].InZone(day.Zone).Hour;
            var repeats = hour == before && expected.Steps[step] == expected.Steps[step - 1];
            splits.Add(repeats ? splits[^1] : Corrected(day.Feeder, expected.Steps[step], usual[hour]));
            before = hour;
        }

        return new(splits.MoveToImmutable());
    }

    private PhaseSplit Corrected(Feeder feeder, PhaseSplit split, (double Mean, double Spread) sun)
    {
        var (shares, shifts, solar) = (new double[Shares.Length], new double[Shares.Length], new double[Shares.Length]);
        for (var phase = 0; phase < shares.Length; phase++)
        {
            shares[phase] = split.Shares[phase] + Shares[phase];
            shifts[phase] = (ShiftsKw[phase] * sun.Mean) + (split.ShiftsKw.IsDefaultOrEmpty ? 0 : split.ShiftsKw[phase]);
            solar[phase] = (ShiftsKw[phase] - (shares[phase] * SolarKw[feeder.LoadPhases[phase].Load])) * sun.Spread;
        }

        var size = double.Hypot(sun.Mean, sun.Spread);
        return new([.. shares])
        {
            ShiftsKw = [.. shifts],
            SunshineKw = sun.Spread == 0 ? [] : [.. solar],
            ShiftSpreadsKw = sun.Mean == 0 ? [] : [.. Array.ConvertAll(ShiftVariances, variance => Math.Sqrt(variance) * size)],
        };
    }
}
