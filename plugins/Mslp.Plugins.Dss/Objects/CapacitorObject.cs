using MathNet.Numerics.LinearAlgebra;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>capacitor</c>: a bank of one or more steps, by rating, capacitance or matrix.</summary>
internal sealed class CapacitorObject(Definition definition) : ShuntOrSeriesObject(definition)
{
    public const string Properties = "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states";

    private const int MostSteps = 100;

    // A filter reactor whose resistance is not given has a quality of 1000.
    private const double Quality = 1000;

    private Step[] steps = [new(Kvar: 1200, Microfarads: 0, Ohms: 0, Reactance: 0, Harmonic: 0, IsOn: true)];
    private (string By, Matrix<Complex>? Microfarads, bool IsTuned) given = ("kvar", null, false);

    public override int Size => base.Size + steps.Length;

    public override void Set(DssValue value)
    {
        given.By = value.Property is "kvar" or "cuf" or "cmatrix" ? value.Property : given.By;
        given.IsTuned = value.Property == "harm" || (given.IsTuned && value.Property != "xl");
        switch (value.Property)
        {
            case "kvar": SetSteps(value, (step, kvar) => step with { Kvar = kvar }); break;
            case "cuf": SetSteps(value, (step, microfarads) => step with { Microfarads = microfarads }); break;
            case "r": SetSteps(value, (step, ohms) => step with { Ohms = ohms }); break;
            case "xl":
                SetSteps(value, (step, x) => step with { Reactance = x, Ohms = step.Ohms == 0 ? Math.Abs(x) / Quality : step.Ohms });
                break;
            case "harm": SetSteps(value, (step, harmonic) => step with { Harmonic = harmonic }); break;
            case "states": SetSteps(value, (step, state) => step with { IsOn = state == 1 }); break;
            case "cmatrix": given.Microfarads = value.Matrix(Phases); break;
            case "numsteps": Divide(value.Integer(1, MostSteps)); break;
            default: base.Set(value); break;
        }
    }

    public override void Build()
    {
        if (!IsEnabled)
        {
            return;
        }

        var bank = new Capacitor(Name, Connect(0), OtherEnd(), Phases, [.. steps.Select(ToStep)]) { RatedAmps = RatedAmps };
        if (given.By != "cmatrix")
        {
            Add(bank);
            return;
        }

        RequireWye("cmatrix");
        if (given.Microfarads?.RowCount != Phases || steps.Any(step => step.IsOn && (step.Ohms != 0 || step.Reactance != 0)))
        {
            throw new DssFaultException($"its cmatrix must be for its {Phases} phase(s), and cannot be combined with r or xl.");
        }

        Add(bank with { CoupledFarads = [.. given.Microfarads.ToRowMajorArray().Select(microfarads => 1e-6 * microfarads.Real)] });
    }

    protected override void CopyFrom(CircuitElement other)
    {
        var bank = (CapacitorObject)other;
        (steps, given, Kv, IsDelta) = (bank.steps, bank.given, bank.Kv, bank.IsDelta);
    }

    private void SetSteps(DssValue value, Func<Step, double, Step> set)
    {
        // One number in brackets may be a sum, such as (600 2 /).
        var numbers = InlineArithmetic.Evaluate(value.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)) is null
            ? value.Numbers()
            : [value.Number()];
        steps = numbers.Count == steps.Length
            ? [.. steps.Zip(numbers, set)]
            : throw value.Expected($"{steps.Length} number(s), one for each step; give numsteps first");
    }

    /// <summary>A bank of one step is shared out, so that all steps together are what it was.</summary>
    private void Divide(int count)
    {
        var whole = steps[0] with { IsOn = true };
        var share = given.By == "kvar"
            ? whole with { Kvar = whole.Kvar / count, Ohms = whole.Ohms * count, Reactance = whole.Reactance * count }
            : whole;
        steps = [.. Enumerable.Range(0, count).Select(i => steps.Length == 1 ? share : steps[Math.Min(i, steps.Length - 1)])];
    }

    private CapacitorStep ToStep(Step step)
    {
        // OpenDSS gives every step the first one's kvar.
        var omega = 2 * Math.PI * BaseHertz;
        var farads = given.By == "kvar" ? steps[0].Kvar * 1000 / Phases / (omega * PhaseVolts * PhaseVolts) : step.Microfarads * 1e-6;
        var reactance = !given.IsTuned ? step.Reactance : step.Harmonic == 0 ? 0 : 1 / (omega * farads * step.Harmonic * step.Harmonic);
        return new CapacitorStep(farads)
        {
            SeriesOhms = new(given.IsTuned && step.Ohms == 0 ? reactance / Quality : step.Ohms, reactance * FrequencyRatio),
            IsOn = step.IsOn,
        };
    }

    private sealed record Step(double Kvar, double Microfarads, double Ohms, double Reactance, double Harmonic, bool IsOn);
}
