using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Grid.Measuring;
using Mslp.Reporting.Pages;

namespace Mslp.Reporting.Sections;

/// <summary>The paper's figures: the curves at each evaluation meter, and the distribution of the error.</summary>
internal sealed class Accuracy
{
    private const int MostValues = 20_000;

    private readonly Case subject;
    private readonly int[] voltageChannels;
    private readonly Frames frames;
    private readonly Envelope curves;
    private readonly double[] row;
    private readonly ErrorHistogram withheld = new();
    private readonly ErrorHistogram truth = new();
    private long banded;
    private long covered;

    public Accuracy(Case subject)
    {
        this.subject = subject;
        var channels = subject.Evaluation.Metering.Channels;
        voltageChannels = [.. Enumerable.Range(0, channels.Length).Where(channel => channels[channel].IsVoltage)];
        frames = Frames.Within(subject, voltageChannels.Length, MostValues);
        row = new double[3 * voltageChannels.Length];
        curves = new Envelope(frames, row.Length);
    }

    public void Add(int index, StepEstimate step)
    {
        var readings = subject.Evaluation.Readings.RowAt(step.Time);
        for (var curve = 0; curve < voltageChannels.Length; curve++)
        {
            var channel = voltageChannels[curve];
            row[3 * curve] = readings.ValueAt(channel);
            row[(3 * curve) + 1] = step.WithheldFromPrior.ValueAt(channel);
            row[(3 * curve) + 2] = step.Withheld.ValueAt(channel);
            var error = row[(3 * curve) + 2] - row[3 * curve];
            withheld.Add(error);
            if (step.SpreadVolts.Length > 0 && double.IsFinite(error))
            {
                banded++;
                covered += Math.Abs(error) <= 1.96 * SpreadOf(subject.Evaluation.Metering.Channels[channel], step.SpreadVolts) ? 1 : 0;
            }

            // A drop to zero would flatten the rest of the curves.
            if (row[(3 * curve) + 2] == 0)
            {
                row.AsSpan(3 * curve, 3).Fill(double.NaN);
            }
        }

        curves.Add(index, row);
        if (subject.Truth is { } known && step.Volts.Length > 0)
        {
            var volts = known.Volts.RowAt(step.Time);
            for (var column = 0; column < volts.Length; column++)
            {
                truth.Add(step.Volts[(3 * known.Buses[column / 3]) + (column % 3)] - volts[column]);
            }
        }
    }

    public JsonObject ToJson(RunMetrics? metrics)
    {
        var (meters, channels) = subject.Evaluation.Metering;
        var atMeters = metrics?.Withheld is { } scored ? scored with { Coverage = banded == 0 ? null : (double)covered / banded } : null;
        var byMeter = Enumerable.Range(0, voltageChannels.Length).GroupBy(curve => channels[voltageChannels[curve]].Meter);
        return new()
        {
            ["frames"] = frames.ToJson(),
            ["withheld"] = new JsonObject { ["metrics"] = Json.Metrics(atMeters), ["histogram"] = withheld.ToJson() },
            ["truth"] = new JsonObject { ["metrics"] = Json.Metrics(metrics?.Truth), ["histogram"] = truth.ToJson() },
            ["meters"] = Json.List(byMeter.Select(meter => new JsonObject
            {
                ["name"] = meters[meter.Key].Name,
                ["channels"] = Json.List(meter.Select(curve => new JsonObject
                {
                    ["column"] = channels[voltageChannels[curve]].Column,
                    ["measured"] = curves.ToJson(3 * curve, 2),
                    ["raw"] = curves.ToJson((3 * curve) + 1, 2),
                    ["estimated"] = curves.ToJson((3 * curve) + 2, 2),
                })),
            })),
        };
    }

    /// <summary>Of estimate less reading. Between two phases, the estimate's errors are taken to go together.</summary>
    private double SpreadOf(Channel channel, double[] spreads)
    {
        var first = 3 * subject.Evaluation.Metering.Meters[channel.Meter].Bus;
        var own = spreads[first + channel.Phase - 1];
        var estimate = channel.Quantity == Quantity.Volts ? own : Math.Sqrt(3) * (own + spreads[first + (channel.Phase % 3)]) / 2;
        return double.Hypot(estimate, StatedAccuracy.Floor(subject.Feeder, subject.Evaluation.Metering, channel));
    }
}
