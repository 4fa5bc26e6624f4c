using System.Buffers.Binary;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class LimitTests
{
    [Fact]
    public void Loading_a_file_takes_its_size_in_memory_once()
    {
        const int Size = 40_000_000;
        using var folder = new ScratchFolder();
        using (FileStream file = File.Create(folder["large"]))
            file.SetLength(Size);
        long before = GC.GetAllocatedBytesForCurrentThread();

        FileBytes.Read(folder["large"]);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, Size, Size * 1.1);
    }

    [Fact]
    public void A_reader_that_runs_out_of_memory_does_not_call_the_file_unreadable()
    {
        InputException error = Assert.Throws<InputException>(() =>
            GridReader.Guarded("big.parquet", "Parquet file", () => new byte[int.MaxValue])
        );

        Assert.Matches(@"^big.parquet: reading this Parquet file takes more than the \d+ MiB of memory", error.Message);
    }

    [Fact]
    public void A_huge_file_is_refused_by_its_size()
    {
        using var folder = new ScratchFolder();
        using (FileStream sparse = File.Create(folder["huge.csv"]))
            sparse.SetLength(Limits.Bytes + 1);

        Assert.Contains("limit of 1 GiB", Assert.Throws<InputException>(() => Panel.Read(folder["huge.csv"])).Message);
    }

    [Fact]
    public void Too_many_cells_are_refused()
    {
        byte[] commas = new byte[Limits.Cells + 1];
        Array.Fill(commas, (byte)',');

        Assert.Contains("limit of 50 million cells", Refusal(commas));
    }

    [Fact]
    public void Short_rows_under_a_very_long_header_count_in_full() =>
        Assert.Contains(
            "limit of 50 million cells",
            Refusal($"date{new string(',', 10_000)}\n" + string.Concat(Enumerable.Repeat("2008,1\n", 6000)))
        );

    [Fact]
    public void A_workbook_is_refused_by_the_size_that_it_would_unpack_to()
    {
        const int UnpackedSizeField = 24;
        byte[] workbook = TypedFiles.Workbook(
            (
                "data",
                [
                    ["year", "y"],
                    [2008, 1],
                ]
            )
        );
        int directoryEntry = workbook.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteUInt32LittleEndian(workbook.AsSpan(directoryEntry + UnpackedSizeField), 3u << 30);

        Assert.Contains("unpacks to more than the limit of 2 GiB", Refusal(workbook));
    }

    [Fact]
    public void A_small_long_file_that_would_widen_past_the_limit_is_refused()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 16_000)
            .Select(row => $"s{row / 2},{new DateTime(1970, 1, 1).AddDays(row):yyyy-MM-dd},1\n");

        Assert.Contains(
            "with a column for each series, the table has more than the limit",
            Refusal("unique_id,ds,y\n" + string.Concat(rows))
        );
    }
}
