namespace Mslp.Plugins.Topology;

[Plugin("none", "Takes the network to be as it is written or told.")]
internal sealed class NoTopology : ITopology;
