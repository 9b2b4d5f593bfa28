using System.ComponentModel;
using Mslp.Yaml;

namespace Mslp.Tables;

/// <summary>Files of a case that have one format.</summary>
internal sealed record TableFile : TableFormat
{
    [Shorthand]
    [Description("A CSV, gzip, Excel or Parquet file, a pattern such as exports/*.csv, or a list of them.")]
    public required ImmutableArray<string> File { get; init; } = [];
}
