namespace Mslp.Cases.Networks;

/// <summary>Something to warn of at one bus or element.</summary>
/// <param name="Doubt">The rest of a sentence that starts with its name.</param>
internal sealed record NetworkDoubt(string Name, string Doubt, (string File, int? Line)? Origin)
{
    /// <summary>One warning for each doubt, which names the first that it holds for and counts the others.</summary>
    public static IEnumerable<InputFault> Summarise(IEnumerable<NetworkDoubt> all) =>
        from same in all.GroupBy(each => each.Doubt)
        let first = same.First()
        let more = same.Count() == 1 ? "" : $" The same holds for {same.Count() - 1} more."
        select new InputFault($"{first.Name} {same.Key}{more}") { File = first.Origin?.File, Line = first.Origin?.Line };
}
