namespace Mslp.Testing;

/// <summary>The assertions of the contract tests, which depend on no test framework.</summary>
internal static class Demands
{
    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new ContractViolationException(otherwise);
        }
    }

    public static void RequireCount(int count, int expected, string what) =>
        Require(count == expected, $"it gave {count} {what} where {expected} were expected");

    public static void RequireNumbers(ReadOnlySpan<double> values, int expected, string what)
    {
        RequireCount(values.Length, expected, what);
        Require(Array.TrueForAll(values.ToArray(), double.IsFinite), $"it gave NaN or an infinite value among its {what}");
    }

    public static void RequireSame(IReadOnlyCollection<double> first, IReadOnlyCollection<double> again, double tolerance) => Require(
        first.Count == again.Count
            && first.Zip(again).All(pair => pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= tolerance),
        "it gave another answer when asked again, so estimates would depend on --jobs and on where a run starts");

    /// <summary>Runs one check, and adds the circumstances to whatever goes wrong in it.</summary>
    public static void Given(string circumstances, Action check)
    {
        try
        {
            check();
        }
        catch (ContractViolationException violation)
        {
            throw new ContractViolationException($"Given {circumstances}, {violation.Message}.", violation.InnerException);
        }
        catch (Exception error)
        {
            throw new ContractViolationException($"Given {circumstances}, it threw {error.GetType().Name}: {error.Message}", error);
        }
    }

    /// <summary>Checks the answer for each awkward day, and then that the first day's answer is still the same.</summary>
    public static void OnEveryDay(Func<Day, double[]> checkedAnswer)
    {
        var days = AwkwardDays.All();
        var answers = new List<double[]>();
        foreach (var (circumstances, day) in days)
        {
            Given(circumstances, () => answers.Add(checkedAnswer(day)));
        }

        Given("the first day once more", () => RequireSame(answers[0], checkedAnswer(days[0].Day), 1e-9));
    }
}
