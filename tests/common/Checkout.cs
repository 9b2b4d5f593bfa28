namespace Mslp.Tests;

/// <summary>Finds files of the checkout, and the third-party data that may lie beside it.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A path in the data folder: <c>MSLP_SHARED</c>, or else <c>../shared</c>. Skips the test when it is absent.</summary>
    public static string Shared(string relative)
    {
        var folder = Environment.GetEnvironmentVariable("MSLP_SHARED") ?? Path.Combine(Root, "..", "shared");
        var path = Path.GetFullPath(Path.Combine(folder, relative));
        if (!Path.Exists(path))
        {
            Assert.Ignore($"The third-party data \"{relative}\" is not part of the project; set MSLP_SHARED to the folder that holds it.");
        }

        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MSLP.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run outside the checkout.");
        }

        return folder.FullName;
    }
}
