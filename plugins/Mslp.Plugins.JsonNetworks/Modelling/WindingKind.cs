namespace Mslp.Plugins.JsonNetworks.Modelling;

/// <summary>How a winding's coils are connected, numbered as in power-grid-model.</summary>
internal enum WindingKind
{
    Wye,
    EarthedWye,
    Delta,
    Zigzag,
    EarthedZigzag,
}
