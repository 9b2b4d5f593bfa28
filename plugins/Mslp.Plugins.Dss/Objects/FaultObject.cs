using MathNet.Numerics.LinearAlgebra;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>fault</c>: a resistance to earth or to another bus. It becomes the reactor <c>fault_NAME</c>.</summary>
internal sealed class FaultObject(Definition definition) : ShuntOrSeriesObject(definition)
{
    public const string Properties = "bus1 bus2 phases r %stddev gmatrix ontime temporary minamps";

    private const double UsualOhms = 1e-4;

    private (double Ohms, Matrix<Complex>? Siemens, bool IsOn) values = (UsualOhms, null, true);

    protected override int Phases { get; set; } = 1;

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "r": (values.Ohms, values.Siemens) = (value.NotNegative() is > 0 and var ohms ? ohms : UsualOhms, null); break;
            case "gmatrix": values.Siemens = value.Matrix(Phases); break;

            // A snapshot is taken before any time has passed.
            case "ontime": values.IsOn &= value.Number() <= 0; break;
            default: base.Set(value); break;
        }
    }

    public override void Build()
    {
        if (IsEnabled && values.IsOn)
        {
            var ohms = values.Siemens?.Inverse() ?? Matrix<Complex>.Build.DenseDiagonal(Phases, values.Ohms);
            var far = BusOf(1) is { } earthed && earthed.Conductors.All(conductor => conductor == 0) && earthed.Conductors.Length > 0
                ? Connect(1) with { Conductors = [.. new int[Phases]] } : Connect(1);
            Add(new Reactor($"fault_{Name}", Connect(0), far, [.. ohms.ToRowMajorArray()]));
        }
    }

    protected override void CopyFrom(CircuitElement other) => values = ((FaultObject)other).values;
}
