namespace Armar.Studies.Runs.Journals;

// This part keeps studies' blocks of data for a coordinator, each once, under its hash. A block arrives before the run
// that claims it. The tables are made on first use, and earlier releases ignore them, so the format stays.
internal abstract partial class Journal
{
    protected bool HasBlocks => HasTable("blocks");

    /// <summary>Durable when it returns. Storing a block twice changes nothing.</summary>
    public void StoreBlock(string hash, byte[] content, DateTimeOffset now)
    {
        RequireRoom();
        Write(() =>
        {
            if (!HasBlocks)
                CreateBlockTables();
            Execute(
                "INSERT INTO blocks (hash, stored, content) VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING",
                hash,
                now.ToUnixTimeMilliseconds(),
                content
            );
        });
    }

    /// <summary>A block that some run has claimed; null if it is lost.</summary>
    public byte[]? Block(string hash) =>
        Query("SELECT content FROM blocks WHERE hash = @p0", row => (byte[])row[0], hash).FirstOrDefault();

    /// <summary>The places of those hashes whose blocks are not stored. Of equal hashes, the first is given.</summary>
    public int[] MissingBlocks(IReadOnlyList<string> hashes)
    {
        HashSet<string> seen = [];
        foreach (string[] some in HasBlocks ? hashes.Chunk(MostInStatement) : [])
        {
            Visit(
                $"SELECT hash FROM blocks WHERE hash IN ({Parameters(some.Length, first: 0)})",
                row => seen.Add(row.GetString(0)),
                [.. some.Select(Storable)]
            );
        }

        return [.. Enumerable.Range(0, hashes.Count).Where(place => seen.Add(hashes[place]))];
    }

    /// <summary>Ends some of a run's claims, deletes the blocks that no other run has, and counts the claims.</summary>
    public int ReleaseBlocks(string run, int most)
    {
        if (!HasBlocks)
            return 0;
        const string Some = "SELECT hash FROM run_blocks WHERE run = @p0 ORDER BY hash LIMIT @p1";
        int released = 0;
        WriteEvenIfFull(() =>
        {
            Execute(
                $"""
                DELETE FROM blocks WHERE hash IN ({Some})
                AND NOT EXISTS (SELECT 1 FROM run_blocks WHERE run_blocks.hash = blocks.hash AND run <> @p0)
                """,
                run,
                most
            );
            released = Execute($"DELETE FROM run_blocks WHERE run = @p0 AND hash IN ({Some})", run, most);
        });
        return released;
    }

    /// <summary>Deletes some of the blocks that were stored by a time and have no run, and says how many.</summary>
    public int DeleteUnclaimedBlocks(DateTimeOffset storedBy, int most)
    {
        if (!HasBlocks)
            return 0;
        List<string> unclaimed = Query(
            """
            SELECT hash FROM blocks WHERE stored <= @p0
            AND NOT EXISTS (SELECT 1 FROM run_blocks WHERE run_blocks.hash = blocks.hash) LIMIT @p1
            """,
            row => row.GetString(0),
            storedBy.ToUnixTimeMilliseconds(),
            most
        );
        if (unclaimed.Count > 0)
        {
            string sql = $"DELETE FROM blocks WHERE hash IN ({Parameters(unclaimed.Count, first: 0)})";
            WriteEvenIfFull(() => Execute(sql, [.. unclaimed]));
        }

        return unclaimed.Count;
    }

    private void ClaimBlocks(string run, IReadOnlyList<string> hashes)
    {
        foreach (string[] some in hashes.Chunk(MostInStatement))
        {
            Execute(
                $"""
                INSERT INTO run_blocks (run, hash) SELECT @p0, hash FROM blocks
                WHERE hash IN ({Parameters(some.Length)}) ON CONFLICT DO NOTHING
                """,
                [run, .. some]
            );
        }
    }

    /// <summary>With these indexes, finding the unclaimed blocks reads none of their content.</summary>
    private void CreateBlockTables() =>
        Execute(
            $"""
            CREATE TABLE blocks (hash TEXT PRIMARY KEY, stored BIGINT NOT NULL, content {Blob} NOT NULL);
            CREATE INDEX blocks_by_age ON blocks (stored, hash);
            CREATE TABLE run_blocks (run TEXT NOT NULL, hash TEXT NOT NULL, PRIMARY KEY (run, hash));
            CREATE INDEX claims ON run_blocks (hash, run);
            """
        );
}
