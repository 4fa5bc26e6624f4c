using System.Diagnostics;
using System.Text;
using Armar.Studies;
using Armar.Studies.Backtests;
using Armar.Studies.Comparisons;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.SideTables;
using Armar.Studies.Runs;

namespace Armar.Fuzz;

/// <summary>A kind of input. Whatever it holds, reading it must give something sound or an InputException.</summary>
/// <param name="Name">How the names of its files in Seeds begin.</param>
/// <param name="Weight">Its share of the trials.</param>
/// <param name="Read">Reads an input, with a path at which it may be saved.</param>
internal sealed record Target(string Name, int Weight, Action<Input, string> Read)
{
    public static IReadOnlyList<Target> All { get; } =
    [
        new("tables", 10, ReadTables),
        new("stata", 2, ReadTables),
        new("parquet", 4, ReadTables),
        new("forecasts", 3, (input, path) => _ = new ForecastFile(Saved(input, path), input.Options(), null)),
        new("side-tables", 1, ReadSideTable),
        new("studies", 3, PlanStudy),
    ];

    private static Target[] ByWeight { get; } = [.. All.SelectMany(target => Enumerable.Repeat(target, target.Weight))];

    private static Panel Data =>
        field ??= Panel.Create(
            Frequency.Monthly,
            new DateTime(2000, 1, 1),
            ["y", "a", "b"],
            [Wave(1), Wave(2), Wave(3)]
        );

    public static Target Pick(Random random) => ByWeight[random.Next(ByWeight.Length)];

    /// <summary>
    /// A .txt file has a seed on each line, where ~ stands for a line break. Any other file is one seed.
    /// </summary>
    public List<Input> Seeds()
    {
        var seeds = new List<byte[]>();
        IEnumerable<string> files = typeof(Target).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);
        foreach (string file in files.Where(file => file.StartsWith(Name, StringComparison.Ordinal)))
        {
            using var content = new MemoryStream();
            typeof(Target).Assembly.GetManifestResourceStream(file)!.CopyTo(content);
            seeds.AddRange(Path.GetExtension(file) == ".txt" ? Lines(content.ToArray()) : [content.ToArray()]);
        }

        return seeds.ConvertAll(bytes => new Input(bytes, ""));
    }

    /// <summary>What went wrong in reading an input, or null.</summary>
    public Exception? Failure(Input input, string folder)
    {
        try
        {
            Read(input, Path.Combine(folder, "input"));
            return null;
        }
        catch (Exception error)
        {
            return error is InputException ? null : error;
        }
    }

    private static IEnumerable<byte[]> Lines(byte[] text) =>
        Encoding
            .UTF8.GetString(text)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Encoding.UTF8.GetBytes(line.Replace('~', '\n')));

    private static void ReadTables(Input input, string path)
    {
        var reader = new PanelReader(input.Bytes, path, input.Options());
        List<Panel> panels = reader.ReadEachFrequency();
        if (panels[0].TablesInFile > 1)
            panels.AddRange(reader.ReadEachTable().Select(table => table.Panel).OfType<Panel>());
        panels.ForEach(CheckSound);
    }

    private static void CheckSound(Panel panel)
    {
        DateTime[] starts = panel.Timeline.Starts;
        if (panel.Names.Count == 0 || panel.Names.Contains("") || panel.Names.Distinct().Count() < panel.Names.Count)
            throw new UnreachableException("The series do not each have a name of their own.");
        if (
            starts.Zip(starts.Skip(1)).Any(pair => pair.First >= pair.Second)
            || panel.Timeline.Start(panel.Length) <= starts[^1]
        )
        {
            throw new UnreachableException("The dates do not rise.");
        }
        if (panel.Series.Any(series => series.Timeline.Length != panel.Length || series.Dense().Any(double.IsInfinity)))
            throw new UnreachableException("A series lacks a period, or has an infinite value.");
    }

    private static void ReadSideTable(Input input, string path)
    {
        DescriptionsFile.Find(SideTable.Sheets(Saved(input, path)));
        GroupsFile.Read(path);
        CodesFile.Read(path);
    }

    // Planning reads the method specs, dates and lists. It runs no code that the study names.
    private static void PlanStudy(Input input, string path) =>
        _ = new BacktestStudy(StudyFile.Read(Saved(input, path), BacktestKeys.All), Data, ["1", "1", "2"]);

    private static string Saved(Input input, string path)
    {
        File.WriteAllBytes(path, input.Bytes);
        return path;
    }

    private static double[] Wave(int speed) => [.. Enumerable.Range(0, 80).Select(t => 3 + Math.Sin(speed * t * t))];
}
