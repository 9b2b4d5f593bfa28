using System.CommandLine;
using Mslp.Cli;

var root = new RootCommand("Estimates the voltage of every phase at every bus of a low-voltage feeder.");
var verbs = typeof(IVerb).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IVerb)))
    .Select(type => (IVerb)Activator.CreateInstance(type)!);
foreach (var verb in verbs.OrderBy(verb => verb.Order))
{
    root.Subcommands.Add(verb.Build());
}

return root.Parse(args).Invoke();
