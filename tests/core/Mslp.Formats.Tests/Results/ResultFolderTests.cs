using Mslp.Results;

namespace Mslp.Formats.Tests.Results;

internal sealed class ResultFolderTests
{
    [Test]
    public void A_commit_replaces_results_and_keeps_other_files()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("a.csv", "old");
        scratch.Write("notes.txt", "mine");
        using var folder = new ResultFolder(scratch.Root);
        folder.WriteText("a.csv", "new");
        folder.Create("sub/b.csv").Write("open"u8);

        Assert.That(File.ReadAllText(scratch.PathOf("a.csv")), Is.EqualTo("old"));
        folder.Commit();
        Assert.That(Contents(scratch), Is.EquivalentTo(["a.csv new", "notes.txt mine", "b.csv open"]));
    }

    [Test]
    public void Without_a_commit_not_even_the_folder_is_left()
    {
        using var scratch = new ScratchFolder();
        using (var folder = new ResultFolder(scratch.PathOf("deep/results")))
        {
            folder.WriteText("a.csv", "new");
        }

        Assert.That(Directory.GetFileSystemEntries(scratch.Root), Is.Empty);
    }

    [Test]
    public void When_one_file_cannot_be_moved_the_earlier_results_come_back()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("a.csv", "old");
        using (var folder = new ResultFolder(scratch.Root))
        {
            Array.ForEach(["a.csv", "b.csv", "c.csv"], name => folder.WriteText(name, "new"));
            Directory.CreateDirectory(scratch.PathOf("c.csv"));

            Assert.That(folder.Commit, Throws.InstanceOf<IOException>());
        }

        Assert.That(Contents(scratch), Is.EqualTo(["a.csv old"]));
    }

    [Test]
    public void An_input_is_never_replaced_by_a_result_of_the_same_name()
    {
        using var scratch = new ScratchFolder();
        using var folder = new ResultFolder(scratch.Root, [scratch.Write("loads.csv", "history")]);

        Assert.That(() => folder.Create("loads.csv"), Throws.TypeOf<BadInputException>().With.Message.Contains("this is an input"));
    }

    [Test]
    public void A_file_in_place_of_the_folder_is_bad_input()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("out", "mine");

        Assert.That(() =>
            new ResultFolder(scratch.PathOf("out/results")), Throws.TypeOf<BadInputException>().With.Message.Contains("is a file"));
    }

    [Test]
    public void What_a_killed_run_left_is_removed_while_a_running_one_is_left_alone()
    {
        using var scratch = new ScratchFolder();
        using var running = new ResultFolder(scratch.Root);
        running.WriteText("a.csv", "first");
        scratch.Write(".mslp-staging-killed/lock", "");
        scratch.Write(".mslp-staging-killed/0.new", "half");

        using var next = new ResultFolder(scratch.Root);
        next.WriteText("b.csv", "second");
        next.Commit();
        running.Commit();

        Assert.That(Contents(scratch), Is.EquivalentTo(["a.csv first", "b.csv second"]));
    }

    private static IEnumerable<string> Contents(ScratchFolder scratch) =>
        Directory.GetFiles(scratch.Root, "*", SearchOption.AllDirectories)
            .Select(file => $"{Path.GetFileName(file)} {File.ReadAllText(file)}");
}
