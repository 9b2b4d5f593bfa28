namespace Mslp.Grid.Measuring;

internal static class ChannelKey
{
    extension(Channel channel)
    {
        /// <summary>A number for a channel that, unlike its index, stays the same when another channel first reports.</summary>
        public int Key => (23 * channel.Meter) + (4 * (int)channel.Quantity) + channel.Phase;
    }
}
