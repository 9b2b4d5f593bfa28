using System.Text.Json.Nodes;
using Mslp.Reporting.Pages;

namespace Mslp.Reporting.Sections;

/// <summary>The lowest and the highest value of several series in each frame; NaN where a frame has none.</summary>
internal sealed class Envelope
{
    private readonly Frames frames;
    private readonly int series;
    private readonly float[] low;
    private readonly float[] high;

    public Envelope(Frames frames, int series)
    {
        (this.frames, this.series) = (frames, series);
        low = new float[frames.Count * series];
        Array.Fill(low, float.NaN);
        high = frames.StepsEach == 1 ? low : [.. low];
    }

    public ReadOnlySpan<float> Low(int frame) => low.AsSpan(frame * series, series);

    public ReadOnlySpan<float> High(int frame) => high.AsSpan(frame * series, series);

    /// <summary>Takes one value for each series, or none at all.</summary>
    public void Add(int step, ReadOnlySpan<double> values)
    {
        var lows = low.AsSpan(frames.Of(step) * series, values.Length);
        var highs = high.AsSpan(frames.Of(step) * series, values.Length);
        for (var index = 0; index < values.Length; index++)
        {
            var value = (float)values[index];
            if (!float.IsNaN(value))
            {
                lows[index] = value >= lows[index] ? lows[index] : value;
                highs[index] = value <= highs[index] ? highs[index] : value;
            }
        }
    }

    /// <summary>One series. It has no <c>high</c> when every frame is one step.</summary>
    public JsonObject ToJson(int index, int decimals)
    {
        JsonArray Column(float[] values) =>
            Json.Numbers(Enumerable.Range(0, frames.Count).Select(frame => (double)values[(frame * series) + index]), decimals);
        return new() { ["low"] = Column(low), ["high"] = frames.StepsEach == 1 ? null : Column(high) };
    }
}
