namespace Mslp.Plugins.Tests.Audit;

/// <summary>What a simulated audit is made of.</summary>
internal sealed record Draw(int Seed)
{
    public int Homes { get; init; } = 30;

    public int Days { get; init; } = 14;

    public bool IsThreePhase { get; init; }

    /// <summary>Whether the records give each service only its home's written phase.</summary>
    public bool HasOnePhaseServices { get; init; }

    public double SolarShare { get; init; }

    public double WithVolts { get; init; } = 0.8;

    public double ResolutionVolts { get; init; } = 1;

    /// <summary>The share of homes' hours that are missing.</summary>
    public double Gaps { get; init; } = 0.01;

    /// <summary>The share of one-phase homes that are written on another phase; 1 to write them all on phase 1.</summary>
    public double WrongPhases { get; init; }

    /// <summary>The other faults, one of each entry.</summary>
    public ImmutableArray<FindingKind> Faults { get; init; } = [];

    public SpoiledRecords Make() => new(this);
}
