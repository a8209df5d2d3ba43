using EdgeController.Files.Sqlite;
using Microsoft.Data.Sqlite;

namespace EdgeController.Community.Billing;

/// <summary>
/// The ledger's format. Times are Unix seconds; prices count millionths and money billionths, so that SQL sums are exact.
/// </summary>
internal static class LedgerFile
{
    private static readonly string[] Migrations =
    [
        """
        CREATE TABLE slots (
            start INTEGER PRIMARY KEY, settled INTEGER NOT NULL DEFAULT 0, agreed INTEGER NOT NULL DEFAULT 0,
            price_micro INTEGER, fee_micro INTEGER, shared_wh INTEGER, net_wh INTEGER) STRICT;
        CREATE TABLE readings (
            start INTEGER NOT NULL, member TEXT NOT NULL, import_wh INTEGER NOT NULL, export_wh INTEGER NOT NULL,
            import_price_micro INTEGER, export_price_micro INTEGER, PRIMARY KEY (start, member)) STRICT, WITHOUT ROWID;
        CREATE TABLE entries (
            start INTEGER NOT NULL, account TEXT NOT NULL, shared_wh INTEGER NOT NULL, amount_nano INTEGER NOT NULL,
            gain_nano INTEGER NOT NULL, PRIMARY KEY (start, account)) STRICT, WITHOUT ROWID;
        CREATE TABLE members (name TEXT PRIMARY KEY, latest_start INTEGER NOT NULL) STRICT, WITHOUT ROWID;
        """,
    ];

    /// <exception cref="IOException">The file is damaged or cannot be written.</exception>
    public static SqliteConnection Open(string path)
    {
        try
        {
            return VersionedDatabase.Open(path, Migrations);
        }
        catch (SqliteException error)
        {
            // An empty ledger in its place would quietly forgive every debt.
            string cure = VersionedDatabase.IsDamage(error)
                ? "It was left untouched. Restore a backup, or move it away to start an empty one."
                : "Check the folder's permissions and free space.";
            throw new IOException($"{path}: the ledger cannot be opened ({error.Message.TrimEnd('.')}). {cure}");
        }
    }

    public static long? ToMicro(decimal? price) => (long?)(price * 1_000_000);

    public static long ToNano(decimal money) => (long)(money * 1_000_000_000);

    public static DateTimeOffset Time(this SqliteDataReader row, int column) =>
        DateTimeOffset.FromUnixTimeSeconds(row.GetInt64(column));

    public static decimal Kwh(this SqliteDataReader row, int column) => row.IsDBNull(column) ? 0 : row.GetInt64(column) / 1000m;

    public static decimal? Price(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetInt64(column) / 1e6m;

    public static decimal Money(this SqliteDataReader row, int column) => row.IsDBNull(column) ? 0 : row.GetInt64(column) / 1e9m;
}
