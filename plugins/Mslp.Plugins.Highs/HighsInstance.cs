using System.Runtime.InteropServices;

namespace Mslp.Plugins.Highs;

/// <summary>
/// One instance of HiGHS behind its C API. It has no finaliser: <c>Highs_destroy</c> also resets the scheduler of the thread
/// that calls it.
/// </summary>
internal sealed unsafe class HighsInstance : IDisposable
{
    private const int Error = -1;
    private const int ByColumns = 1;
    private const int Minimise = 1;

    private readonly nint library;
    private readonly string path;
    private readonly delegate* unmanaged[Cdecl]<nint, void> destroy;
    private readonly delegate* unmanaged[Cdecl]<nint, int, int, int, int, int, double, double*, double*, double*, double*, double*, int*,
        int*, double*, int> passLp;
    private readonly delegate* unmanaged[Cdecl]<nint, int*, int*, int> setBasis;
    private readonly delegate* unmanaged[Cdecl]<nint, int> run;
    private readonly delegate* unmanaged[Cdecl]<nint, int> getModelStatus;
    private readonly delegate* unmanaged[Cdecl]<nint, double*, double*, double*, double*, int> getSolution;
    private readonly delegate* unmanaged[Cdecl]<nint, double> getObjectiveValue;
    private readonly delegate* unmanaged[Cdecl]<nint, byte*, byte*, int> setOption;
    private nint highs;

    public HighsInstance(string? chosenLibrary)
    {
        (library, path) = HighsLibrary.Load(chosenLibrary);
        var create = (delegate* unmanaged[Cdecl]<nint>)Export("Highs_create");
        var sizeOfInt = (delegate* unmanaged[Cdecl]<nint, int>)Export("Highs_getSizeofHighsInt");
        destroy = (delegate* unmanaged[Cdecl]<nint, void>)Export("Highs_destroy");
        passLp = (delegate* unmanaged[Cdecl]<nint, int, int, int, int, int, double, double*, double*, double*, double*, double*, int*, int*,
            double*, int>)Export("Highs_passLp");
        setBasis = (delegate* unmanaged[Cdecl]<nint, int*, int*, int>)Export("Highs_setBasis");
        run = (delegate* unmanaged[Cdecl]<nint, int>)Export("Highs_run");
        getModelStatus = (delegate* unmanaged[Cdecl]<nint, int>)Export("Highs_getModelStatus");
        getSolution = (delegate* unmanaged[Cdecl]<nint, double*, double*, double*, double*, int>)Export("Highs_getSolution");
        getObjectiveValue = (delegate* unmanaged[Cdecl]<nint, double>)Export("Highs_getObjectiveValue");
        setOption = (delegate* unmanaged[Cdecl]<nint, byte*, byte*, int>)Export("Highs_setStringOptionValue");

        highs = create();
        if (sizeOfInt(highs) is var bytes and not sizeof(int))
        {
            Dispose();
            throw new BadInputException($"The HiGHS library \"{path}\" has integers of {bytes} bytes. Use a build without HIGHSINT64.");
        }
    }

    private nint Handle => highs != 0 ? highs : throw new ObjectDisposedException(nameof(HighsInstance));

    /// <summary>Both texts are UTF-8 literals, which end in a zero byte.</summary>
    public void SetOption(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        fixed (byte* key = name, text = value)
        {
            if (setOption(Handle, key, text) == Error)
            {
                throw new BadInputException($"The HiGHS library \"{path}\" refuses the option {Marshal.PtrToStringUTF8((nint)key)}.");
            }
        }
    }

    /// <summary>Replaces the model, and with it the basis, the solution and the simplex method's random numbers.</summary>
    public bool TryPass(LinearProgram program)
    {
        var matrix = program.Matrix;
        fixed (double* costs = program.Costs.Span, lower = program.ColumnLower.Span, upper = program.ColumnUpper.Span)
        fixed (double* rowLower = program.RowLower.Span, rowUpper = program.RowUpper.Span, values = matrix.Values.Span)
        fixed (int* starts = matrix.ColumnStarts.Span, rows = matrix.RowIndices.Span)
        {
            var entries = starts[matrix.Columns];
            return passLp(
                Handle, matrix.Columns, matrix.Rows, entries, ByColumns, Minimise, 0,
                costs, lower, upper, rowLower, rowUpper, starts, rows, values)
                != Error;
        }
    }

    public bool TrySetBasis(ReadOnlySpan<int> columnStatus, ReadOnlySpan<int> rowStatus)
    {
        fixed (int* columns = columnStatus, rows = rowStatus)
        {
            return setBasis(Handle, columns, rows) != Error;
        }
    }

    /// <summary><c>Highs_run</c> succeeds on an infeasible model too, so the outcome is read from the model's status.</summary>
    public LpStatus Run() => run(Handle) == Error ? LpStatus.Failed : getModelStatus(highs) switch
    {
        7 => LpStatus.Optimal,
        8 => LpStatus.Infeasible,
        10 => LpStatus.Unbounded,
        _ => LpStatus.Failed,
    };

    /// <summary>Writes the optimum and returns its cost.</summary>
    public double ReadSolution(Span<double> values, Span<double> rowDuals)
    {
        fixed (double* columns = values, rows = rowDuals)
        {
            getSolution(Handle, columns, null, null, rows);
        }

        return getObjectiveValue(highs);
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref highs, 0) is var last and not 0)
        {
            destroy(last);
        }
    }

    private nint Export(string name) => NativeLibrary.TryGetExport(library, name, out var address)
        ? address
        : throw new BadInputException($"The library \"{path}\" has no function {name}. A build of HiGHS with its C API is expected.");
}
