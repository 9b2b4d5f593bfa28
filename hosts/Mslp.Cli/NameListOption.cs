using System.CommandLine;

namespace Mslp.Cli;

/// <summary>An option that takes names with commas between, and may be repeated.</summary>
internal sealed class NameListOption : Option<string[]>
{
    public NameListOption(string name, string description)
        : base(name) => (Description, HelpName, Arity) = (description, "A,B,C", ArgumentArity.OneOrMore);

    public ImmutableArray<string> NamesIn(Invocation call) =>
        [.. (call.Get(this) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
}
