using Mslp.Tables;

namespace Mslp.Formats.Tests.Cases;

internal sealed class AliasTests
{
    private static NameIndex Elements()
    {
        var names = new NameIndex("element", "the network");
        names.AddElement("line.0", ["Main Street", "MAIN STREET"]);
        names.AddElement("line.1", ["Cable", "0"]);
        names.AddElement("line.2", ["Cable"]);
        names.AddElement("transformer.2", ["Cable", "T.1", "Café"]);
        return names;
    }

    [TestCase("LINE.1", 1)]
    [TestCase("1.0", 1)]
    [TestCase(" main street ", 0)]
    [TestCase("line.Main Street", 0)]
    [TestCase("transformer.cable", 3)]
    [TestCase("t.1", 3)]
    [TestCase("CAFE\u0301", 3)]
    public void An_element_goes_by_its_id_or_its_name_with_or_without_its_class(string name, int index) =>
        Assert.That((Elements().Find(name), Elements().Shadowed(name)), Is.EqualTo((index, (string?)null)));

    [TestCase("cable", "Write one of \"line.1\", \"line.2\", \"transformer.2\".")]
    [TestCase("line.cable", "Write one of \"line.1\", \"line.2\".")]
    [TestCase("2", "Write one of \"line.2\", \"transformer.2\".")]
    [TestCase("main stret", "Did you mean \"main street\"?")]
    public void A_name_that_fits_several_or_none_finds_nothing_and_says_what_to_write(string name, string advice)
    {
        Assert.That(Elements().Find(name), Is.Null);
        Assert.That(Elements().Explain(name), Does.EndWith(advice));
    }

    [Test]
    public void An_id_goes_before_the_name_of_another_with_a_warning()
    {
        Assert.That(Elements().Find("0"), Is.Zero);
        Assert.That(Elements().Shadowed("0"), Does.Contain("write \"line.1\" for the other"));
    }
}
