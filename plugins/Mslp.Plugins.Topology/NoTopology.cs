namespace Mslp.Plugins.Topology;

[Plugin("none", "Takes the network to be as it is written and told.")]
internal sealed class NoTopology : ITopology
{
    public TopologyFit Fit(TopologyRequest request) => new(new Trusting());

    private sealed class Trusting : IFittedTopology, ITopologyTracker
    {
        public ITopologyTracker Open() => this;

        public GridState Follow(TopologyStep current) => GridState.AsTold;
    }
}
