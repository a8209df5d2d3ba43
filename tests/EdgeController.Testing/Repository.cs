using Xunit;

namespace EdgeController.Testing;

/// <summary>Files of the checkout, and the optional data sets beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>A file under ../shared, which is no part of the project. Without that folder the test is skipped.</summary>
    public static string Shared(string name)
    {
        string folder = Path.GetFullPath("../shared", Root);
        Assert.SkipUnless(Directory.Exists(folder), "the optional data sets in ../shared are not there");
        return Path.Combine(folder, name);
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "EdgeController.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
