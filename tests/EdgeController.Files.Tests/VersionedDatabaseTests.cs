using EdgeController.Files.Sqlite;
using EdgeController.Testing;
using Microsoft.Data.Sqlite;

namespace EdgeController.Files.Tests;

public sealed class VersionedDatabaseTests : IDisposable
{
    private const string First = "CREATE TABLE notes (text TEXT)";
    private const string Second = "ALTER TABLE notes ADD COLUMN rank INTEGER DEFAULT 7";

    private readonly TempFolder _folder = new();

    private string FilePath => _folder.PathOf("a.db");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void OlderFile_IsMigratedWithItsRows()
    {
        using (var old = VersionedDatabase.Open(FilePath, [First]))
        {
            old.Execute("INSERT INTO notes VALUES ($1)", "'); DROP TABLE notes; --");
        }

        using var migrated = VersionedDatabase.Open(FilePath, [First, Second]);

        Assert.Equal(
            [("'); DROP TABLE notes; --", 7)], migrated.Query("SELECT * FROM notes", row => (row.GetString(0), row.GetInt32(1))));
    }

    [Fact]
    public void FailedMigration_LeavesTheOldFormat()
    {
        VersionedDatabase.Open(FilePath, [First]).Dispose();

        Assert.Throws<SqliteException>(() => VersionedDatabase.Open(FilePath, [First, Second, "NONSENSE"]));

        using var reopened = VersionedDatabase.Open(FilePath, [First]);
        Assert.Single(reopened.Query("PRAGMA table_info(notes)", row => row.GetString(1)));
    }

    [Fact]
    public void NewerFile_IsRefusedUntouched()
    {
        VersionedDatabase.Open(FilePath, [First, Second]).Dispose();
        byte[] before = File.ReadAllBytes(FilePath);

        var error = Assert.Throws<InputException>(() => VersionedDatabase.Open(FilePath, [First]));

        Assert.Contains("newer edge-controller", error.Message);
        Assert.Equal(before, File.ReadAllBytes(FilePath));
    }
}
