namespace Armar.Studies.Runs.Journals;

// This part keeps who owns a coordinator's runs. The table is made on first use, and earlier releases ignore it, so the
// format stays.
internal abstract partial class Journal
{
    private const string OwnersTable = "run_owners";

    /// <summary>By run. Those that are left out have <see cref="Owner.Unrecorded"/>.</summary>
    public Dictionary<string, IReadOnlyList<Owner>> Owners()
    {
        if (!HasTable(OwnersTable))
            return [];
        List<(string Run, Owner Owner)> rows = Query(
            $"SELECT run, name, cancelled FROM {OwnersTable} ORDER BY name",
            row => (row.GetString(0), new Owner(row.GetString(1), row.GetInt32(2) != 0))
        );
        return rows.GroupBy(row => row.Run, row => row.Owner)
            .ToDictionary(owners => owners.Key, IReadOnlyList<Owner> (owners) => [.. owners]);
    }

    public IReadOnlyList<Owner> OwnersOf(string run) => Owners().GetValueOrDefault(run, Owner.Unrecorded);

    public void SetOwners(string run, IReadOnlyList<Owner> owners) => WriteEvenIfFull(() => SaveOwners(run, owners));

    private void SaveOwners(string run, IReadOnlyList<Owner> owners)
    {
        DeleteRows(OwnersTable, run);
        if (owners.SequenceEqual(Owner.Unrecorded))
            return;
        CreateOnFirstUse(
            OwnersTable,
            "run TEXT NOT NULL, name TEXT NOT NULL, cancelled INTEGER NOT NULL, PRIMARY KEY (run, name)"
        );
        foreach ((string name, bool hasCancelled) in owners)
            Execute($"INSERT INTO {OwnersTable} VALUES (@p0, @p1, @p2)", run, name, hasCancelled ? 1 : 0);
    }
}
