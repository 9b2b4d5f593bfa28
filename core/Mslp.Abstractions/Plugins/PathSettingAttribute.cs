namespace Mslp;

/// <summary>
/// Marks a text setting as a path. The plugin gets it made absolute against the pipeline file that gave it, and a server
/// does not let an uploaded pipeline point it outside the case.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class PathSettingAttribute : Attribute
{
    /// <summary>Whether the file is loaded as code. An uploaded pipeline may not give such a setting at all.</summary>
    public bool IsCode { get; init; }
}
