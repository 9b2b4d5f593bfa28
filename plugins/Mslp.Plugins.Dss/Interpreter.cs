using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>Follows a script's commands, file by file.</summary>
internal sealed class Interpreter
{
    private readonly ModelReading reading;
    private readonly List<string> openFiles = [];
    private Circuit circuit;
    private ObjectEditor editor;

    public Interpreter(ModelReading reading, double? hertz)
    {
        this.reading = reading;
        Frequency = new CircuitFrequency(hertz);
        circuit = new Circuit(reading, Frequency);
        editor = new ObjectEditor(circuit);
    }

    public CircuitFrequency Frequency { get; }

    public void RunMainFile(string path)
    {
        reading.Place = new Place(path, null);
        reading.Try(null, () => Include(path, keepFolder: true));
    }

    public NetworkReading ToReading()
    {
        reading.ThrowIfFaulty();
        if (circuit.Name is null)
        {
            throw new BadInputException(
                [new InputFault("there is no \"new circuit\" in this model.") { File = reading.Place.File, Line = 1 }]);
        }

        return circuit.ToReading();
    }

    private void RunText(string text, string file)
    {
        void Unclosed(int line)
        {
            reading.Place = new Place(file, line);
            reading.Warn("/*", "is never closed, so the rest of the file is a comment.");
        }

        foreach (var (number, line) in Tokeniser.Lines(text, Unclosed).TakeWhile(_ => !reading.IsStopped))
        {
            reading.Place = new Place(file, number);
            reading.Try(null, () => Run(line));
        }

        reading.Place = new Place(file, null);
    }

    private void Run(string line)
    {
        var tokens = Tokeniser.Split(line.AsSpan().TrimStart() is ['~', .. var more] ? $"~ {more}" : line);
        if (tokens.Count == 0)
        {
            return;
        }

        if (tokens[0].Name is not null)
        {
            editor.Assign(tokens);
            return;
        }

        var word = tokens[0].Text.ToLowerInvariant();
        var index = Commands.Names.Find(word);
        if (index < 0)
        {
            throw new DssFaultException($"there is no command {Quoted.Text(word)}.{NearestName.Hint(word, Commands.Names.Words)}");
        }

        Run(Commands.Names.Words[index], tokens[1..]);
    }

    private void Run(string command, List<Token> arguments)
    {
        DssValue First() =>
            new(command, arguments.Count > 0 ? arguments[0] : throw new DssFaultException($"{command} needs a name after it."), reading);
        switch (command)
        {
            case "new":
                editor.New(First(), arguments[1..]);
                break;
            case "edit":
                editor.Select(First());
                editor.More(arguments[1..]);
                break;
            case "more" or "m" or "~":
                editor.More(arguments);
                break;
            case "select":
                editor.Select(First());
                break;
            case "batchedit":
                editor.BatchEdit(First(), arguments[1..]);
                break;
            case "enable" or "disable":
                editor.Enable(First(), command == "enable");
                break;
            case "open" or "close":
                editor.Switch(First(), arguments[1..], command == "open");
                break;
            case "redirect" or "compile":
                Include(First().Text, keepFolder: command == "compile");
                break;
            case "cd":
                CircuitOptions.ChangeFolder(First(), reading);
                break;
            case "set" or "solve":
                CircuitOptions.Set(arguments, circuit, editor);
                break;
            case "var":
                arguments.FindAll(token => token.Name is not null).ForEach(Define);
                break;
            case "buscoords" or "latlongcoords":
                BusFacts.ReadCoordinates(First().Text, command == "latlongcoords", circuit);
                break;
            case "setbusxy":
                BusFacts.SetPosition(arguments, circuit);
                break;
            case "setkvbase":
                BusFacts.SetBase(arguments, circuit);
                break;
            case "clear" or "clearall":
                circuit = new Circuit(reading, Frequency);
                editor = new ObjectEditor(circuit);
                break;
            case "doscmd":
                throw new DssFaultException("doscmd would run a program, which a model may never do. Remove the line.");
            case var _ when Commands.Refused.Contains(command):
                throw new DssFaultException(
                    $"the command {command} would change the circuit and is not supported. "
                    + "Run it in OpenDSS, and use what \"save circuit\" writes.");
        }
    }

    private void Define(Token variable) => reading.Variables[variable.Name!] = new DssValue(variable.Name!, variable, reading).Text;

    private void Include(string name, bool keepFolder)
    {
        var path = reading.Files.Find(name, reading);
        if (openFiles.Contains(path))
        {
            throw new DssFaultException($"{Quoted.Text(name)} is already being read: the files include each other in a loop.")
            {
                IsFatal = true,
            };
        }

        if (openFiles.Count == DssLimits.IncludeDepth)
        {
            throw DssFaultException.PastLimit(DssLimits.IncludeDepth, "files included within each other");
        }

        var text = reading.Files.ReadText(path);
        var (before, own) = (reading.Files.Folder, Path.GetDirectoryName(path)!);
        openFiles.Add(path);
        reading.Files.Folder = own;
        RunText(text, reading.Files.Shown(path));
        reading.Files.Folder = keepFolder ? own : before;
        openFiles.RemoveAt(openFiles.Count - 1);
    }
}
