using System.CommandLine;
using System.CommandLine.Parsing;

namespace Mslp.Cli;

/// <summary>The whole program, apart from the console and the signals.</summary>
internal static class CommandLine
{
    public static int Run(string[] args, TextWriter output, TextWriter messages, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Estimates the voltage of every phase at every bus of a low-voltage feeder.");
        var verbs = typeof(IVerb).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IVerb)))
            .Select(type => (IVerb)Activator.CreateInstance(type)!);
        foreach (var verb in verbs.OrderBy(verb => verb.Order))
        {
            root.Subcommands.Add(verb.Build());
        }

        // Without this, a path that starts with @ would be read as a file of arguments.
        var parser = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var console = new InvocationConfiguration { Output = output, Error = messages, ProcessTerminationTimeout = null };
        if (args.Length == 0)
        {
            console.Output = messages;
            root.Parse(["--help"], parser).Invoke(console);
            return ExitCode.BadInput;
        }

        var parsed = root.Parse(args, parser);
        if (UsageFaults(parsed) is [_, ..] faults)
        {
            faults.ForEach(fault => messages.WriteLine($"error: {fault}"));
            messages.WriteLine(
                $"See \"mslp {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help\".");
            return ExitCode.BadInput;
        }

        return parsed.InvokeAsync(console, cancellation).GetAwaiter().GetResult();
    }

    private static List<string> UsageFaults(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return [];
        }

        // The parser takes a mistyped option for an argument where one is still wanted.
        var strays = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value);
        if (strays.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } option
            && !(command is RootCommand && parsed.UnmatchedTokens[0] != option))
        {
            var hint = NearestName.Hint(option.Split('=')[0], command.Options.Select(known => known.Name));
            return [$"unknown option {Quoted.Text(option)}.{hint}"];
        }

        return command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..]
            ? [$"unknown command {Quoted.Text(word)}.{NearestName.Hint(word, command.Subcommands.Select(known => known.Name))}"]
            : [.. parsed.Errors.Select(error => error.Message)];
    }
}
