using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;
using NodaTime;

namespace Mslp.Reporting.Sections;

/// <summary>For each meter of one role: what it delivered, what was left out and why, and how well its voltages fit.</summary>
internal sealed class MeterHealth(MeterReadings meters, Frames frames, string role)
{
    /// <summary>No real voltage stays the same for this long, even to a meter's last digit.</summary>
    private static readonly Duration LongHold = Duration.FromHours(3);

    private readonly Tally[] tallies = [.. meters.Metering.Meters.Select(_ => new Tally(frames.Count))];
    private readonly (double Value, int Steps)[] holds = new (double, int)[meters.Metering.Channels.Length];
    private readonly int longHoldSteps = Math.Max(6, (int)(LongHold / meters.Readings.Step));

    /// <summary>What the page's strip shows for a frame: the worst that befell any of the meter's channels.</summary>
    private enum Mark : byte
    {
        NoStep,
        Read,
        Missing,
        Rejected,

        /// <summary>Silent while its bus has no supply, which is no fault of the meter.</summary>
        Unsupplied,
    }

    /// <summary>Of the latest step's readings, the share that was missing or rejected; NaN without any channel.</summary>
    public double LostShare { get; private set; }

    /// <summary>The meters of which any reading was used.</summary>
    public IEnumerable<Meter> Heard => meters.Metering.Meters.Where((_, meter) => tallies[meter].Counts[(int)Mark.Read] > 0);

    public void Add(int index, StepEstimate step, double[] estimated, ImmutableArray<Rejection> rejections)
    {
        var readings = meters.Readings.RowAt(step.Time);
        var lost = 0;
        var channels = meters.Metering.Channels;
        Span<bool> isRejected = channels.Length <= 1024 ? stackalloc bool[channels.Length] : new bool[channels.Length];
        foreach (var rejection in rejections)
        {
            isRejected[rejection.Channel] = true;
            tallies[channels[rejection.Channel].Meter].Reject(rejection, channels[rejection.Channel]);
        }

        for (var channel = 0; channel < channels.Length; channel++)
        {
            var (tally, reading) = (tallies[channels[channel].Meter], readings.ValueAt(channel));
            var isDead = step.Volts.Length > 0 && step.Volts.AsSpan(3 * meters.Metering.Meters[channels[channel].Meter].Bus, 3).Contains(0);
            var mark = isRejected[channel] ? Mark.Rejected : !double.IsNaN(reading) ? Mark.Read : isDead ? Mark.Unsupplied : Mark.Missing;
            lost += mark is Mark.Missing or Mark.Rejected ? 1 : 0;
            tally.Count(frames.Of(index), mark);
            if (channels[channel].IsVoltage)
            {
                holds[channel] = (reading, !isDead && reading == holds[channel].Value ? holds[channel].Steps + 1 : 1);
                tally.LongestHold = Math.Max(tally.LongestHold, holds[channel].Steps);
                tally.Fit(mark == Mark.Read ? reading : double.NaN, estimated.ValueAt(channel));
            }
        }

        LostShare = (double)lost / channels.Length;
    }

    public IEnumerable<JsonObject> ToJson() => meters.Metering.Meters.Zip(tallies, (meter, tally) => new JsonObject
    {
        ["name"] = meter.Name,
        ["bus"] = meter.Bus,
        ["role"] = role,
        ["read"] = tally.Counts[(int)Mark.Read],
        ["missing"] = tally.Counts[(int)Mark.Missing],
        ["rejected"] = tally.Counts[(int)Mark.Rejected],
        ["unsupplied"] = tally.Counts[(int)Mark.Unsupplied],
        ["strip"] = string.Concat(tally.Strip.Select(mark => (char)('0' + (int)mark))),
        ["heldMs"] = tally.LongestHold >= longHoldSteps ? tally.LongestHold * meters.Readings.Step.TotalMilliseconds : null,
        ["meanResidual"] = Json.Number(tally.ResidualSum / tally.Residuals, 3),
        ["absoluteResidual"] = Json.Number(tally.AbsoluteSum / tally.Residuals, 3),
        ["misfitPercent"] = Json.Number(100 * tally.AbsoluteSum / tally.EstimateSum, 3),
        ["reasons"] = Json.List(tally.Reasons.Select(reason => new JsonObject
        {
            ["reason"] = reason.Key,
            ["since"] = Json.Time(reason.Value.Since),
            ["channels"] = string.Join(", ", reason.Value.Channels.Select(channel => channel.Column).Order(StringComparer.Ordinal)),
        })),
    });

    private sealed class Tally(int frames)
    {
        /// <summary>A screening plugin that words every reason anew must not fill the memory or the page.</summary>
        private const int MostReasons = 5;

        public long[] Counts { get; } = new long[Enum.GetValues<Mark>().Length];

        public Mark[] Strip { get; } = new Mark[frames];

        public Dictionary<string, (Instant Since, HashSet<Channel> Channels)> Reasons { get; } = [];

        public int LongestHold { get; set; }

        public long Residuals { get; private set; }

        public double ResidualSum { get; private set; }

        public double AbsoluteSum { get; private set; }

        public double EstimateSum { get; private set; }

        public void Count(int frame, Mark mark)
        {
            Counts[(int)mark]++;
            Strip[frame] = mark > Strip[frame] ? mark : Strip[frame];
        }

        public void Fit(double reading, double estimate)
        {
            var residual = reading - estimate;
            if (double.IsFinite(residual))
            {
                (Residuals, ResidualSum, AbsoluteSum) = (Residuals + 1, ResidualSum + residual, AbsoluteSum + Math.Abs(residual));
                EstimateSum += estimate;
            }
        }

        public void Reject(Rejection rejection, Channel channel)
        {
            if (Reasons.TryGetValue(rejection.Reason, out var known))
            {
                known.Channels.Add(channel);
            }
            else if (Reasons.Count < MostReasons)
            {
                Reasons[rejection.Reason] = (rejection.Since, [channel]);
            }
        }
    }
}
