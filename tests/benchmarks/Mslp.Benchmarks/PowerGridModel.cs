using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Mslp.Benchmarks;

/// <summary>
/// Times power-grid-model's asymmetric estimator on one thread, as one batch through its C API. Only the calculation is timed.
/// Native memory is kept until the process ends.
/// </summary>
internal sealed unsafe class PowerGridModel : IDisposable
{
    private const int NewtonRaphson = 1, IterativeLinear = 2;

    private readonly PeerProblem problem;
    private readonly nint library;
    private readonly nint handle;
    private readonly nint model;
    private readonly nint updates;

    public PowerGridModel(string path, PeerProblem problem)
    {
        (this.problem, library) = (problem, NativeLibrary.Load(path));
        handle = ((delegate* unmanaged<nint>)Export("create_handle"))();
        var network = Dataset("input", problem.Network, 1, problem.Network.Select(table => (table.Key, table.Value.Count)));
        model = Checked(((delegate* unmanaged<nint, double, nint, nint>)Export("create_model"))(handle, 50, network));
        var batch = problem.Steps.Select(step => step.ToDictionary(
            table => table.Key, table =>
                table.Value.Select(row => row.Where(cell => !cell.Key.StartsWith("measured_", StringComparison.Ordinal)).ToDictionary())));
        updates = Dataset("update", batch, problem.Steps.Count, problem.Steps[0].Select(table => (table.Key, table.Value.Count)));
    }

    /// <summary>Against the truth, for the method that was quickest in the last timing.</summary>
    public double MeanErrorVolts { get; private set; }

    /// <summary>The time of the quicker of its two methods, among those that solve every step.</summary>
    public double BestSecondsPerStep()
    {
        (var seconds, MeanErrorVolts) = new[] { Time(NewtonRaphson), Time(IterativeLinear) }.Min();
        return seconds;
    }

    public void Dispose() => ((delegate* unmanaged<nint, void>)Export("destroy_model"))(model);

    private static nint Text(string text) => Marshal.StringToCoTaskMemUTF8(text);

    private (double Seconds, double Error) Time(int method)
    {
        var (steps, buses) = (problem.Steps.Count, problem.Buses.Count);
        var options = Call("create_options");
        foreach (var (name, value) in new[] { ("calculation_type", 1), ("calculation_method", method), ("symmetric", 0),
            ("max_iter", 100) })
        {
            Call("set_" + name, options, value);
        }

        ((delegate* unmanaged<nint, nint, double, void>)Export("set_err_tol"))(handle, options, 1e-4);
        var volts = GC.AllocateArray<double>(3 * steps * buses, pinned: true);
        var output = Call("create_dataset_mutable", Text("asym_output"), 1, steps);
        Call("dataset_mutable_add_buffer", output, Text("node"), buses, buses * steps);
        Call("dataset_mutable_add_attribute_buffer", output, Text("node"), Text("u"), Marshal.UnsafeAddrOfPinnedArrayElement(volts, 0));
        var clock = Stopwatch.StartNew();
        ((delegate* unmanaged<nint, nint, nint, nint, nint, void>)Export("calculate"))(handle, model, options, output, updates);
        var seconds = clock.Elapsed.TotalSeconds / steps;
        return (Failed() ? double.PositiveInfinity : seconds, ErrorOf(volts));
    }

    private double ErrorOf(double[] volts)
    {
        if (problem.Input.Truth is not { } truth)
        {
            return double.NaN;
        }

        var errors =
            from bus in truth.Buses.Index()
            let place = problem.Buses.IndexOf(bus.Item)
            from step in Enumerable.Range(0, problem.Steps.Count)
            from phase in Enumerable.Range(0, 3)
            let known = truth.Volts[truth.Volts.RowOf(problem.Input.From) + step, (3 * bus.Index) + phase]
            where place >= 0 && !double.IsNaN(known)
            select Math.Abs(volts[(3 * ((step * problem.Buses.Count) + place)) + phase] - known);
        return errors.Average();
    }

    private nint Dataset(string kind, object data, int scenarios, IEnumerable<(string Name, int Rows)> tables)
    {
        var json = JsonSerializer.Serialize(new { version = "1.0", type = kind, is_batch = kind == "update", attributes = new { }, data });
        var reader = Call("create_deserializer_from_null_terminated_string", Text(json));
        var writable = Call("deserializer_get_dataset", reader);
        foreach (var (name, rows) in tables)
        {
            var buffer = Call("create_buffer", Call("meta_get_component_by_name", Text(kind), Text(name)), rows * scenarios);
            Call("dataset_writable_set_buffer", writable, Text(name), 0, buffer);
        }

        Call("deserializer_parse_to_buffer", reader);
        return Call("create_dataset_const_from_writable", writable);
    }

    /// <summary>Calls a function whose arguments are all 64 bits wide. A C function ignores those that it does not declare.</summary>
    private nint Call(string name, nint a = 0, nint b = 0, nint c = 0, nint d = 0) =>
        Checked(((delegate* unmanaged<nint, nint, nint, nint, nint, nint, nint, nint>)Export(name))(handle, a, b, c, d, 0, 0));

    private nint Checked(nint result) => Failed()
        ? throw new InvalidOperationException(Marshal.PtrToStringUTF8(((delegate* unmanaged<nint, nint>)Export("error_message"))(handle)))
        : result;

    private bool Failed() => ((delegate* unmanaged<nint, long>)Export("error_code"))(handle) != 0;

    private nint Export(string name) => NativeLibrary.GetExport(library, "PGM_" + name);
}
