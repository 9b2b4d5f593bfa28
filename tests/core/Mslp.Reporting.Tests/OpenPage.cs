using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Mslp.Reporting.Tests;

/// <summary>
/// A page in the browser. Closing it fails the test if it logged anything, threw, asked for anything or shows a broken value.
/// </summary>
internal sealed class OpenPage(IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Complaints { get; } = [];

    public async Task<string> TextAsync(string selector = "main")
    {
        await page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        return (await page.Locator(selector).First.InnerTextAsync()).Replace('\u00a0', ' ');
    }

    /// <summary>Clicks where the diagram draws a bus.</summary>
    public async Task ClickBusAsync(int bus)
    {
        var diagram = page.Locator(".chart.diagram");
        var at = await diagram.EvaluateAsync<float[]>(
            "(box, bus) => { const chart = echarts.getInstanceByDom(box); "
            + "return chart.convertToPixel('grid', chart.getOption().series.find(series => series.id === 'buses').data[bus].value); }",
            bus);
        await diagram.ClickAsync(new() { Position = new() { X = at[0], Y = at[1] } });
    }

    public Task<string[]> BusColoursAsync() => page.Locator(".chart.diagram").EvaluateAsync<string[]>(
        "box => echarts.getInstanceByDom(box).getOption().series.find(series => series.id === 'buses').data.map(bus => bus.itemStyle.color)");

    /// <summary>The values of the series with a name in the chosen bus's chart, one series after another, without the gaps.</summary>
    public Task<double[]> BusCurveAsync(string name) => CurveAsync("bus", name);

    /// <summary>How many points each of some of the diagram's series has.</summary>
    public Task<int[]> MarkCountsAsync(params string[] ids) => page.Locator(".chart.diagram").EvaluateAsync<int[]>(
        "(box, ids) => ids.map(id => echarts.getInstanceByDom(box).getOption().series.find(series => series.id === id).data.length)", ids);

    public Task<double[]> CurveAsync(string chart, string name) => page.Locator($".chart.{chart}").First.EvaluateAsync<double[]>(
        "(box, name) => echarts.getInstanceByDom(box).getOption().series.filter(series => series.name === name)"
        + ".flatMap(series => series.data.map(point => point[1])).filter(value => value != null)",
        name);

    public async ValueTask DisposeAsync()
    {
        var text = await TextAsync();
        await page.CloseAsync();
        Assert.That(Complaints, Is.Empty);
        Assert.That(text, Does.Not.Match(@"\b(undefined|NaN|null|Infinity|false)\b|\[object"));
    }
}
