namespace Mslp.Plugins.Audit.Model;

/// <summary>How well one hypothesis explains the past. Every search starts from one.</summary>
internal sealed class Fit
{
    // With more of the loads misplaced than this, it is they that look like missing ones.
    private const double MostMisplacedShare = 0.25;

    public Fit(Replay replay)
    {
        (Replay, Noise) = (replay, new NoiseModel(replay));
        Missing = Past.Hours.Count >= Past.FewestHoursToSearch && Noise.MisplacedShare < MostMisplacedShare
            ? MissingLoads.Find(replay, Noise) : [];
    }

    public Replay Replay { get; }

    public Past Past => Replay.Past;

    public Hypothesis Hypothesis => Replay.Hypothesis;

    public TrialNetwork Network => Replay.Network;

    /// <summary>It has <see cref="Missing"/> among its causes.</summary>
    public NoiseModel Noise { get; }

    public ImmutableArray<MissingLoad> Missing { get; }

    public VoltageField Field => field ??= new VoltageField(Replay, Noise);

    /// <summary>The model of the means, in which no load is missing.</summary>
    public MeanModel Means => field ??= new MeanModel(Replay, []);
}
