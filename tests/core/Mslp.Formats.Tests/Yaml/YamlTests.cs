using System.Text;
using Mslp.Yaml;

namespace Mslp.Formats.Tests.Yaml;

internal sealed class YamlTests
{
    internal enum Manner
    {
        Plain,
        VeryCareful,
    }

    [Test]
    [SetCulture("tr-TR")]
    public void Keys_are_bound_in_kebab_case_whatever_the_locale()
    {
        var (settings, faults) = Bind("name: 007\nlimit-in-kw: 1.5\nmanner: very-careful\ncounts: 3\ninner: &a { is-on: yes }\nnamed: "
            + "{ x: { <<: *a } }\nfile: a/../b.csv");

        Assert.That(faults, Is.Empty);
        Assert.That((settings.Name, settings.LimitInKw, settings.Manner, settings.Inner.IsOn),
            Is.EqualTo(("007", 1.5, Manner.VeryCareful, true)));
        Assert.That(settings.Counts, Is.EqualTo([3]));
        Assert.That(settings.Named["x"].IsOn, Is.True);
        Assert.That(settings.File, Is.EqualTo(Path.Combine(Path.GetTempPath(), "b.csv")));
    }

    [Test]
    public void All_faults_are_listed_with_their_lines() => Assert.That(
        Bind("limit-in-kw: 10.2\nmanner: plane\ncounts: [1, 2.5]\ninner:\n  is-no: true\nfile: ../x").Faults,
        Is.EqualTo(
        [
            "p.yaml:1: limit-in-kw is \"10.2\", but must be at least 0 and at most 10.",
            "p.yaml:2: manner is \"plane\", but must be one of plain, very-careful. Did you mean \"plain\"?",
            "p.yaml:3: counts is \"2.5\", but must be a whole number.",
            "p.yaml:5: unknown key \"is-no\" in inner. Did you mean \"is-on\"?",
            "p.yaml:6: file is \"../x\", but must be a path inside the case's folder.",
            "p.yaml:1: the key \"name\" is missing.",
        ]));

    [TestCase("a: 1\nb: 2\na: 3", "p.yaml:3: the key \"a\" is given twice; it is also on line 1.")]
    [TestCase("a: 1\n---\nb: 2", "p.yaml:2: a second document")]
    [TestCase("a: 1\nb: \"C:\\data\"", "single quotes")]
    [TestCase("a: 1\nb: *.csv", "p.yaml:2: ")]
    [TestCase("a: &x [*x]", "no anchor")]
    public void A_broken_document_is_a_located_fault(string text, string fault) =>
        Assert.That(() => YamlLoader.Parse(text, "p.yaml"), Throws.TypeOf<BadInputException>().With.Message.Contains(fault));

    [Test]
    public void Aliases_cannot_expand_without_bound()
    {
        var wide = "a0: &a0 x\n" + string.Concat(
            Enumerable.Range(1, 20).Select(i => $"a{i}: &a{i} [{string.Join(',', Enumerable.Repeat($"*a{i - 1} ", 9))}]\n"));
        var deep = "a0: &a0 x\n" + string.Concat(Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [ *a{i - 1} ]\n"));

        Assert.That(() => YamlLoader.Parse(wide), Throws.TypeOf<BadInputException>().With.Message.Contains("200000 values"));
        Assert.That(() => YamlLoader.Parse(deep), Throws.TypeOf<BadInputException>().With.Message.Contains("32 deep"));
        Assert.That(() => YamlLoader.Parse(new string('[', 3000)), Throws.TypeOf<BadInputException>());
    }

    [Test]
    public void A_file_may_be_in_any_common_encoding([Values("utf-8", "utf-16", "utf-16BE", "latin1")] string name, [Values] bool hasMark)
    {
        using var folder = new ScratchFolder();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(folder.PathOf("p.yaml"), [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("name: Århus ø\r\n")]);

        Assert.That(new YamlBinder([]).Bind<Settings>(YamlLoader.Load(folder.PathOf("p.yaml"))).Name, Is.EqualTo("Århus ø"));
    }

    private static (Settings Settings, IEnumerable<string> Faults) Bind(string text)
    {
        var faults = new List<InputFault>();
        var settings =
            new YamlBinder(faults) { ConfineTo = Path.GetTempPath() }.Bind<Settings>(YamlLoader.Parse(text, "p.yaml", Path.GetTempPath()));
        return (settings, faults.Select(fault => fault.ToString()));
    }

    internal sealed record Part
    {
        public bool IsOn { get; init; }
    }

    internal sealed record Settings
    {
        public required string Name { get; init; }

        [System.ComponentModel.DataAnnotations.Range(0, 10)]
        public double LimitInKw { get; init; } = 1;

        public Manner Manner { get; init; }

        public ImmutableArray<int> Counts { get; init; } = [];

        public Part Inner { get; init; } = new();

        public IReadOnlyDictionary<string, Part> Named { get; init; } = ImmutableDictionary<string, Part>.Empty;

        [PathSetting]
        public string? File { get; init; }
    }
}
