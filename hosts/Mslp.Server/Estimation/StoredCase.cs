using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Server.Feeders;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Estimation;

/// <summary>One of a feeder's definitions with its stored rows, from which the case of any span of steps is assembled.</summary>
internal sealed class StoredCase(string id, Definition definition, NetworkPeriod period, RowStore rows)
{
    private (long Version, List<SwitchingRow> Rows) switching = (0, []);

    public string Id => id;

    public Definition Definition => definition;

    /// <param name="since">Where its tables start.</param>
    /// <param name="isForFit">A fit needs the history and not the evaluation meters' readings, and steps the reverse.</param>
    public async Task<Case> Load(Instant since, Instant from, Instant until, Ledger ledger, bool isForFit)
    {
        var live = definition.Case;
        var stored = new StoredRows(
            await rows.Blocks(id, TableKind.Readings, live.RowsNeeded(TableKind.Readings, since, until)),
            isForFit ? await rows.Blocks(id, TableKind.History, live.RowsNeeded(TableKind.History, since, until)) : [])
        {
            IsForFit = isForFit,
        };
        switching = switching.Version == ledger.SwitchingVersion ? switching : (ledger.SwitchingVersion, await rows.Switching(id));
        return live.Told(live.Between(since, from, until, ledger.Meters, stored, period), switching.Rows);
    }
}
