using System.Runtime.InteropServices;
using System.Text;

namespace Mslp.Plugins.OpenDss;

/// <summary>One instance of OpenDSS within the library. It belongs to one worker.</summary>
internal sealed unsafe class DssContext : IDisposable
{
    private const string Quotes = "\"\" '' () [] {}";

    // Making and freeing a context touches tables that the whole library shares.
    private static readonly Lock Shared = new();

    private readonly DssLibrary library;
    private readonly Dictionary<string, nint> functions = new(StringComparer.Ordinal);
    private nint context;

    public DssContext(DssLibrary library)
    {
        this.library = library;
        lock (Shared)
        {
            context = ((delegate* unmanaged[Cdecl]<nint>)library.Export("ctx_New"))();
            foreach (var allowance in new[] { "Forms", "Editor", "DOScmd", "ChangeDir" })
            {
                Set($"DSS_Set_Allow{allowance}", 0);
            }
        }
    }

    /// <summary>OpenDSS's own vector of voltages, in the order of <see cref="NodeNames"/>. It moves when the circuit changes.</summary>
    public Span<Complex> Volts
    {
        get
        {
            Complex* withEarth = null;
            ((delegate* unmanaged[Cdecl]<nint, Complex**, void>)Function("YMatrix_getVpointer"))(context, &withEarth);
            return withEarth is null ? [] : new Span<Complex>(withEarth + 1, Integer("Circuit_Get_NumNodes"));
        }
    }

    /// <summary>A text as one value of a command.</summary>
    public static string Quote(string text) =>
        Quotes.Split(' ').Where(pair => !text.Contains(pair[1])).Select(pair => pair[0] + text + pair[1]).First();

    public void Run(string command)
    {
        Set("Text_Set_Command", command);
        if (TakeError() is { } error)
        {
            throw new InvalidOperationException($"OpenDSS refused \"{command[..Math.Min(command.Length, 200)]}\": {error}");
        }
    }

    /// <summary>What went wrong since this was last asked; null if nothing did.</summary>
    public string? TakeError() => Integer("Error_Get_Number") == 0
        ? null
        : Marshal.PtrToStringUTF8(
            ((delegate* unmanaged[Cdecl]<nint, nint>)Function("Error_Get_Description"))(context))?.ReplaceLineEndings(" ") ?? "";

    public void Call(string name) => ((delegate* unmanaged[Cdecl]<nint, void>)Function(name))(context);

    public int Integer(string name) => ((delegate* unmanaged[Cdecl]<nint, int>)Function(name))(context);

    public double Number(string name) => ((delegate* unmanaged[Cdecl]<nint, double>)Function(name))(context);

    public void Set(string name, int value) => ((delegate* unmanaged[Cdecl]<nint, int, void>)Function(name))(context, value);

    public void Set(string name, double value) => ((delegate* unmanaged[Cdecl]<nint, double, void>)Function(name))(context, value);

    public void Set(string name, string value)
    {
        fixed (byte* text = Encoding.UTF8.GetBytes(value + '\0'))
        {
            ((delegate* unmanaged[Cdecl]<nint, byte*, void>)Function(name))(context, text);
        }
    }

    /// <summary>Every node as <c>bus.conductor</c>.</summary>
    public string[] NodeNames()
    {
        nint* names = null;
        var sizes = stackalloc int[4] { 0, 0, 0, 0 };
        ((delegate* unmanaged[Cdecl]<nint, nint**, int*, void>)Function("Circuit_Get_YNodeOrder"))(context, &names, sizes);
        var found = new string[sizes[0]];
        for (var i = 0; i < found.Length; i++)
        {
            found[i] = Marshal.PtrToStringUTF8(names[i]) ?? "";
        }

        ((delegate* unmanaged[Cdecl]<nint**, int, void>)library.Export("DSS_Dispose_PPAnsiChar"))(&names, sizes[1]);
        return found;
    }

    public void Dispose()
    {
        lock (Shared)
        {
            if (context != 0)
            {
                Call("Dispose");
                context = 0;
            }
        }
    }

    private nint Function(string name)
    {
        ObjectDisposedException.ThrowIf(context == 0, this);
        return functions.TryGetValue(name, out var address) ? address : functions[name] = library.Export("ctx_" + name);
    }
}
