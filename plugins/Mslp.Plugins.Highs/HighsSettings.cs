using System.ComponentModel;

namespace Mslp.Plugins.Highs;

internal sealed record HighsSettings
{
    [Description("Another build of the HiGHS library to use, such as HiGHS.Native's: the file, or the folder that holds it.")]
    [PathSetting(IsCode = true)]
    public string? Library { get; init; }
}
