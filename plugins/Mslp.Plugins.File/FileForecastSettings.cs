using System.ComponentModel;
using Mslp.Tables;

namespace Mslp.Plugins.Files;

internal sealed record FileForecastSettings : TableFormat
{
    [PathSetting]
    [Description("The table of forecasts: time, load, p_kw, and optionally q_kvar, sd_kw and sd_kvar. A pattern or a list names several.")]
    public required ImmutableArray<string> Path { get; init; } = [];
}
