using Mslp.Grid.Algebra;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>Neighbouring sections whose impedance is far from the written one.</summary>
/// <param name="Factor">The true impedance over the written one.</param>
/// <param name="Probability">That these very sections are wrong.</param>
/// <param name="IsSure">Whether they, or others that the meters cannot tell from them, surely are.</param>
internal sealed record WrongCable(Section[] Sections, double Factor, double Probability, bool IsSure);

/// <summary>
/// Fits a factor on each section's impedance. A section that is longer by some share lowers every voltage behind it by that share of
/// its own drop. All sections may be a little off; a run of them may be of another type altogether, which is tested one run at a time.
/// </summary>
internal sealed class CableSearch
{
    // Standard deviations of a factor: of a right section, and of a wrong one.
    private const double UsualSpread = 0.1;
    private const double WrongSpread = 0.8;
    private const double LogPriorOfRun = -6.5;
    private const double LeastFactor = 0.15;
    private const double MostFactor = 6;
    private const int MostSections = 250;
    private const int LongestRun = 6;
    private const int MostRuns = 12;

    // A factor that wants to go beyond its bounds is as often making up for an error of another kind.
    private const double AtBound = 0.6;

    // Volts per kW in a home's own service, where the records have it, and where the home has been moved.
    private const double LeastServiceSpread = 0.005;
    private const double MovedServiceSpread = 0.1;

    private readonly Fit fit;
    private readonly Section[] sections;
    private readonly double[] present;
    private readonly Matrix information;
    private readonly Matrix marginal;
    private readonly double[] gradient;
    private readonly double[] errors;

    public CableSearch(Fit fit)
    {
        this.fit = fit;
        sections = [.. Section.AllOf(fit.Replay).OrderByDescending(section => section.Drop).Take(MostSections)];
        present = Array.ConvertAll(sections, section =>
            fit.Hypothesis.LengthFactors.IsEmpty ? 1 : fit.Hypothesis.LengthFactors[section.Lines[0]]);
        var (terms, spreads) = Terms();
        (information, gradient) = NormalEquations(terms, spreads.Length);
        errors = [.. spreads.Select((_, index) => index < sections.Length ? present[index] - 1 : 0)];
        Kernels.AddScaled(1, information.Times(errors), gradient);

        // With the usual errors integrated out, the data weigh a further error by N - N (N + 1/P)^-1 N.
        var posterior = information.Block([.. Enumerable.Range(0, spreads.Length)]);
        for (var index = 0; index < spreads.Length; index++)
        {
            posterior[index, index] += 1 / (spreads[index] * spreads[index]);
        }

        var explained = information.Times(posterior.Inverse());
        marginal = information.Block([.. Enumerable.Range(0, spreads.Length)]);
        marginal.Add(-1, explained.Times(information));
        Kernels.AddScaled(-1, explained.Times(gradient), gradient);

        var runs = FindRuns();
        double[] found = [.. spreads.Select((spread, index) => (spread * spread * gradient[index])
            + runs.Where(run => run.Members.Contains(index))
            .Sum(run => WrongSpread * WrongSpread * run.Members.Sum(member => gradient[member])))];
        Factors = [.. sections.Select((_, index) => Math.Clamp(1 + found[index], LeastFactor, MostFactor))];
        double[] step = [.. errors.Select((error, index) => index < sections.Length ? Factors[index] - 1 - error : 0)];
        Gain = 0.5 * Kernels.Dot(step, information.Times(step));
        Wrong = [.. runs.Select(run => new WrongCable(
            Array.ConvertAll(run.Members, member => sections[member]),
            run.Members.Sum(member => Factors[member] * sections[member].Drop / present[member])
                / run.Members.Sum(member => sections[member].Drop / present[member]),
            run.Members.Any(member => Factors[member] is LeastFactor or MostFactor) ? Math.Min(run.Probability, AtBound) : run.Probability,
            run.IsSure))];
    }

    public ImmutableArray<WrongCable> Wrong { get; }

    /// <summary>The log likelihood that <see cref="Improved"/> is expected to gain.</summary>
    public double Gain { get; }

    private double[] Factors { get; }

    public Hypothesis Improved()
    {
        var factors = fit.Hypothesis.LengthFactors.IsEmpty ? [.. fit.Network.Switched.Branches.Select(_ => 1.0)]
            : fit.Hypothesis.LengthFactors.ToArray();
        foreach (var (section, factor) in sections.Zip(Factors))
        {
            Array.ForEach(section.Lines, line => factors[line] = factor);
        }

        return fit.Hypothesis with { LengthFactors = [.. factors] };
    }

    /// <summary>Each term moves the signals by its pattern times its series times its parameter.</summary>
    private (List<(int Parameter, double[] Pattern, double[] Series)> Terms, double[] Spreads) Terms()
    {
        var terms = new List<(int, double[], double[])>();
        foreach (var (index, section) in sections.Index())
        {
            terms.AddRange(section.Phases.Select(phase => (index, Series.Scaled(-1 / present[index], phase.Pattern), phase.Drops)));
        }

        var homes = fit.Replay.Signals.Index().Where(signal => signal.Item.Home >= 0)
            .ToLookup(signal => signal.Item.Home, signal => signal.Index);
        var ownSlopes = new List<double>();
        foreach (var signals in homes)
        {
            var (pattern, kw) = (new double[fit.Replay.Signals.Length], fit.Past.Homes[signals.Key].CentredKw);
            signals.ToList().ForEach(signal => pattern[signal] = 1);
            var weights = fit.Noise.Precision.Times(pattern);
            terms.Add((sections.Length + ownSlopes.Count, pattern, kw));
            ownSlopes.Add(Math.Abs(
                Kernels.Dot(fit.Noise.Residuals.Combine(weights), kw) / ((Kernels.Dot(weights, pattern) * Kernels.Dot(kw, kw)) + 1e-9)));
        }

        // Where most homes' volts sag with their own power by more than the records say, the records lack the services.
        var service = Math.Max(LeastServiceSpread, homes.Count > 0 ? 1.5 * Series.Median([.. ownSlopes]) : 0);
        var services = homes.Select(signals =>
            fit.Hypothesis.Places[signals.Key].Site == fit.Past.Homes[signals.Key].Written!.Value.Site ? service : MovedServiceSpread);
        return (terms, [.. sections.Select(_ => UsualSpread), .. services]);
    }

    private (Matrix Information, double[] Gradient) NormalEquations(
        List<(int Parameter, double[] Pattern, double[] Series)> terms, int count)
    {
        var patterns = Matrix.Of(terms.ConvertAll(term => term.Pattern), fit.Replay.Signals.Length);
        var series = Matrix.Of(terms.ConvertAll(term => term.Series), fit.Past.Hours.Count);
        var weighed = patterns.Times(fit.Noise.Precision);
        Matrix across = Matrix.Symmetric(weighed, patterns.Transposed()), along = series.RowProducts(), seen =
            weighed.Times(fit.Noise.Residuals);
        var (normal, right, weight) = (new Matrix(count, count), new double[count], fit.Past.Hours.Observations / fit.Past.Hours.Count);
        int[] parameters = [.. terms.Select(term => term.Parameter)];
        for (var row = 0; row < parameters.Length; row++)
        {
            right[parameters[row]] += weight * Kernels.Dot(seen[row], series[row]);
            for (var column = 0; column < parameters.Length; column++)
            {
                normal[parameters[row], parameters[column]] += weight * across[row, column] * along[row, column];
            }
        }

        return (normal, right);
    }

    private List<(int[] Members, double Probability, bool IsSure)> FindRuns()
    {
        var (candidates, runs) = (Candidates(), new List<(int[] Members, double, bool)>());
        while (runs.Count < MostRuns && candidates.Count > 0)
        {
            var odds = candidates.ConvertAll(LogOdds);
            var best = candidates[odds.IndexOf(odds.Max())];
            if (odds.Max() < 0)
            {
                break;
            }

            var column = best.Aggregate(new double[gradient.Length], (sum, member) => Series.Plus(sum, 1, marginal[member]));
            var weight = 1 / (best.Sum(member => column[member]) + (1 / (WrongSpread * WrongSpread)));
            Kernels.AddScaled(-weight * best.Sum(member => gradient[member]), column, gradient);
            marginal.AddOuter(-weight, column, column);

            // The rivals of a run are those whose evidence it takes away.
            var rivals = Enumerable.Range(0, candidates.Count)
                .Where(rival => candidates[rival] == best || LogOdds(candidates[rival]) < Math.Min(odds[rival] - 2, 0))
                .Select(rival => (Share: (double)candidates[rival].Intersect(best).Count() / best.Length, LogOdds: odds[rival]))
                .Append((Share: 0, LogOdds: 0)).ToArray();
            var probabilities = Series.Softmax(Array.ConvertAll(rivals, rival => rival.LogOdds));
            runs.Add((best, rivals.Zip(probabilities, (rival, probability) => rival.Share * probability).Sum(), probabilities[^1] < 0.1));
            candidates.RemoveAll(candidate => candidate.Intersect(best).Any());
        }

        return runs;
    }

    private double LogOdds(int[] run)
    {
        double weight = 0, pull = 0;
        foreach (var member in run)
        {
            pull += gradient[member];
            foreach (var other in run)
            {
                weight += marginal[member, other];
            }
        }

        var precision = Math.Max(weight, 0) + (1 / (WrongSpread * WrongSpread));
        var error = Math.Clamp(pull / precision, LeastFactor - 1, MostFactor - 1);
        return LogPriorOfRun - (0.5 * (run.Length - 1)) + (error * pull) - (0.5 * error * error * precision)
            - (0.5 * Math.Log(precision * WrongSpread * WrongSpread));
    }

    /// <summary>Each section, alone and with those of the same type above it.</summary>
    private List<int[]> Candidates()
    {
        var (candidates, endingAt) =
            (new List<int[]>(), sections.Index().ToDictionary(section => section.Item.Far, section => section.Index));
        for (var lowest = 0; lowest < sections.Length; lowest++)
        {
            candidates.Add([lowest]);
            while (candidates[^1].Length < LongestRun && endingAt.TryGetValue(sections[candidates[^1][^1]].Near, out var above)
                && sections[above].Type == sections[lowest].Type)
            {
                candidates.Add([.. candidates[^1], above]);
            }
        }

        return candidates;
    }
}
