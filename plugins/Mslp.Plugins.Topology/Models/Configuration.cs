using Mslp.Networks;

namespace Mslp.Plugins.Topology.Models;

/// <summary>What is open and what is closed. Taps are no part of it: they are followed apart.</summary>
/// <param name="Told">What the utility has told.</param>
/// <param name="Found">The branches that are otherwise, in order of name.</param>
internal sealed record Configuration(ImmutableArray<NetworkChange> Told, ImmutableArray<SetOpen> Found)
{
    /// <summary>The same for configurations that are the same.</summary>
    public string Key => Told.IsEmpty && Found.IsEmpty ? ""
        : $"{string.Join(';', Told)}|{string.Join(';', Found.Select(change => (change.Element, change.IsOpen)))}";

    public ImmutableArray<NetworkChange> Changes => [.. Told, .. Found];

    public static Configuration AsTold(ImmutableArray<NetworkChange> told) => new([.. told.Where(change => change is not SetTap)], []);

    /// <summary>Opens closed branches and closes open ones. Undoing what was found leaves no trace of it.</summary>
    public Configuration With(params ReadOnlySpan<SetOpen> changes)
    {
        var found = Found;
        foreach (var change in changes)
        {
            var undone = change with { IsOpen = !change.IsOpen };
            found = found.Contains(undone) ? found.Remove(undone) : found.Add(change);
        }

        return new(Told, found.Sort((a, b) => string.CompareOrdinal(a.Element, b.Element)));
    }

    /// <summary>After news from the utility, which overrides what was found of the branches that it names.</summary>
    public Configuration After(Configuration news)
    {
        var named = news.Told.Except(Told).Concat(Told.Except(news.Told)).Select(change => change.Element).ToHashSet();
        return new(news.Told, Found.RemoveAll(change => named.Contains(change.Element)));
    }
}
