namespace Mslp.Server.Rows;

/// <summary>The tables of a case that grow while it runs. In lower case they name routes, topics and stored blocks.</summary>
internal enum TableKind
{
    History,
    Readings,
    Switching,
}
