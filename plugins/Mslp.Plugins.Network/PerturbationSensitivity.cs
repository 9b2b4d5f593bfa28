using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Mslp.Plugins.Network;

internal sealed record PerturbationSettings
{
    [Description("How much each power is raised, in kW or kvar.")]
    [Range(1e-6, 1e3)]
    public double StepKw { get; init; } = 0.01;
}

[Plugin("perturbation", "The paper's sensitivities: one more power flow for each variable.")]
internal sealed class PerturbationSensitivity(PerturbationSettings settings) : ISensitivity
{
    private const double SourceStepShare = 1e-5;

    public IPreparedSensitivity Prepare(IMeteredFeeder feeder) => new Prepared(feeder, settings.StepKw);

    private sealed class Prepared(IMeteredFeeder feeder, double stepKw) : IPreparedSensitivity
    {
        private readonly double[] state = new double[feeder.Feeder.State.Count];
        private readonly double[] baseline = new double[feeder.Metering.Channels.Length];
        private readonly double[] values = new double[feeder.Feeder.State.Count * feeder.Metering.Channels.Length];

        public Sensitivities Compute(SolvedState point)
        {
            point.State.CopyTo(state);
            var solved = feeder.TryMeasure(state, baseline);
            for (var variable = 0; variable < state.Length; variable++)
            {
                var slopes = values.AsSpan(variable * baseline.Length, baseline.Length);

                // At the edge of what the feeder can carry only one direction has a solution. With neither, the variable stays put.
                if (!solved || !(TryDifference(variable, StepOf(variable), slopes) || TryDifference(variable, -StepOf(variable), slopes)))
                {
                    slopes.Clear();
                }
            }

            return new Sensitivities(baseline.Length, values);
        }

        private double StepOf(int variable)
        {
            var offset = variable - feeder.Feeder.State.SourceVolts(0, 0);
            return offset < 0 ? stepKw : SourceStepShare * Math.Max(feeder.Feeder.Sources[offset / 3].Volts[0].Magnitude, 1);
        }

        private bool TryDifference(int variable, double step, Span<double> slopes)
        {
            var before = state[variable];
            state[variable] += step;
            var solved = feeder.TryMeasure(state, slopes);
            state[variable] = before;
            for (var channel = 0; channel < slopes.Length; channel++)
            {
                slopes[channel] = (slopes[channel] - baseline[channel]) / step;
            }

            return solved;
        }
    }
}
