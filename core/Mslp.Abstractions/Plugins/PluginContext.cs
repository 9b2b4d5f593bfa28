namespace Mslp;

/// <summary>Which of MathNet's providers does dense algebra.</summary>
public enum AlgebraProvider
{
    /// <summary>MKL where it is installed, else the managed one.</summary>
    Auto,

    /// <summary>The managed provider.</summary>
    Managed,

    /// <summary>MKL; it is an error when that is absent.</summary>
    Mkl,
}

/// <summary>What the host offers a plugin.</summary>
public sealed record PluginContext
{
    /// <summary>Tells the user of a doubt. Each distinct text is shown once in a run.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>The pipeline's choice of provider, for plugins that use MathNet.</summary>
    public AlgebraProvider Algebra { get; init; }
}
