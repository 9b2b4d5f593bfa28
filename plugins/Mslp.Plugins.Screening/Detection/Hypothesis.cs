using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>One fault that some of a meter's channels may have.</summary>
/// <param name="Fault">A wrong scale, a wrong sign or a swap.</param>
/// <param name="Channels">The channels that it changes; for a swap, pair after pair.</param>
/// <param name="OnChanges">Whether it is tested on the changes since the row before, which no constant error affects.</param>
internal sealed record Hypothesis(Fault Fault, int[] Channels, bool OnChanges = false)
{
    /// <summary>Every hypothesis of every meter. Of two that explain a row equally well, the earlier and smaller one is chosen.</summary>
    public static Hypothesis[] AllOf(ChannelTraits[] traits)
    {
        var meters = new Dictionary<int, List<int>>();
        for (var channel = 0; channel < traits.Length; channel++)
        {
            meters.TryAdd(traits[channel].Channel.Meter, []);
            meters[traits[channel].Channel.Meter].Add(channel);
        }

        var all = new List<Hypothesis>();
        foreach (var meter in meters.Values)
        {
            var own = new MeterHypotheses(traits, meter);
            own.AddScalesAndSigns();
            own.AddSwaps();
            all.AddRange(own.Found);
        }

        return [.. all];
    }

    private sealed class MeterHypotheses(ChannelTraits[] traits, List<int> channels)
    {
        public List<Hypothesis> Found { get; } = [];

        public void AddScalesAndSigns()
        {
            List<int[]> groups = [];
            foreach (var channel in channels)
            {
                groups.Add([channel]);
            }

            // What one current transformer feeds, what one setting of the meter scales, and all that its transformers feed.
            for (var phase = 1; phase <= 3; phase++)
            {
                groups.Add(Where(channel => !channel.IsVoltage && channel.Phase == phase));
            }

            groups.Add(Where(channel => channel.Quantity == Quantity.Kw));
            groups.Add(Where(channel => channel.Quantity == Quantity.Kvar));
            groups.Add(Where(channel => !channel.IsVoltage));
            groups.Add(Where(channel => channel.IsVoltage));
            foreach (var group in groups)
            {
                Add(new Hypothesis(Fault.Scale, group));
                Add(new Hypothesis(
                    Fault.Sign, Array.FindAll(group, channel => traits[channel].Channel.Quantity is Quantity.Kw or Quantity.Kvar)));
            }
        }

        public void AddSwaps()
        {
            for (var phase = 1; phase <= 3; phase++)
            {
                // Swapping two conductors leaves the voltage between them as it is, and swaps the other two line voltages.
                var next = (phase % 3) + 1;
                int[] volts = [.. Pair(Quantity.Volts, phase, next), .. Pair(Quantity.LineVolts, next, (next % 3) + 1)];
                int[] active = Pair(Quantity.Kw, phase, next);
                int[] flows = [.. active, .. Pair(Quantity.Kvar, phase, next), .. Pair(Quantity.Amps, phase, next)];
                foreach (var pairs in new[] { volts, active, flows, [.. volts, .. flows] })
                {
                    Add(new Hypothesis(Fault.Swap, pairs));
                    Add(new Hypothesis(Fault.Swap, pairs, OnChanges: true));
                }
            }
        }

        private int[] Where(Predicate<Channel> test) => [.. channels.FindAll(channel => test(traits[channel].Channel))];

        private int[] Pair(Quantity quantity, int one, int other) =>
            Where(channel => channel.Quantity == quantity && (channel.Phase == one || channel.Phase == other)) is { Length: 2 } pair
                ? pair : [];

        private void Add(Hypothesis hypothesis)
        {
            if (hypothesis.Channels.Length > 0 && !Found.Exists(
                known => known.Fault == hypothesis.Fault && known.OnChanges == hypothesis.OnChanges
                    && known.Channels.AsSpan().SequenceEqual(hypothesis.Channels)))
            {
                Found.Add(hypothesis);
            }
        }
    }
}
