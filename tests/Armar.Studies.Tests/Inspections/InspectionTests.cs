using Armar.Studies.Inspections;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Inspections;

public sealed class InspectionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void The_library_finds_persistence_and_twins_and_writes_a_report()
    {
        var progress = new Recorded();
        var options = new InspectionOptions
        {
            Pairs = 2,
            Execution = new ExecutionOptions { Progress = progress, Folder = _folder["tables"] },
        };

        InspectionResult result = Inspection.Run(Sample(), options);

        Assert.All(result.Series.Take(3), row =>
            Assert.True(row.Autocorrelation > 0.7 && Math.Abs(row.FilteredAutocorrelation) < 0.2)
        );
        Assert.Equal(("constant", null), (result.Series[3].Remark, result.Series[3].Filter));
        Assert.Equal((2, "x", "twin"), (result.Pairs.Count, result.Pairs[0].First, result.Pairs[0].Second));
        Assert.Equal([new(0, 2), new(1, 2), new(2, 2)], progress);
        Assert.StartsWith("The data holds 4 series, monthly, 2000-01 to 2010-12", result.Conclusion[0]);
        Assert.Contains("Pre-whitening matters here: 3 of 3", File.ReadAllText(result.WriteReport(_folder["report"])));
        Assert.Equal(File.ReadAllText(_folder["report/series.csv"]), File.ReadAllText(_folder["tables/series.csv"]));
    }

    [Fact]
    public void A_seasonal_series_is_flagged_and_noise_is_not()
    {
        var draws = new Draws(2);
        double[] Noise(double december) =>
            [.. Enumerable.Range(1, 120).Select(month => draws.Normal() + (month % 12 == 0 ? december : 0))];
        var panel = Panel.Create(Frequency.Monthly, new DateTime(2000, 1, 1), ["sales", "noise"], [Noise(4), Noise(0)]);

        InspectionResult result = Inspection.Run(panel, new InspectionOptions());

        Assert.Equal([true, false], result.Series.Select(row => row.IsSeasonal));
        result.AssertWarns("seasonal", "sales");
    }

    [Fact]
    public void Its_options_are_the_commands()
    {
        var options = new InspectionOptions
        {
            Transforms = new Dictionary<string, int> { ["x"] = 2 },
            Keys = new Dictionary<string, object> { ["pairs"] = 0 },
        };

        InspectionResult result = Inspection.Run(Sample(), options);

        Assert.Equal((2, 0), (result.Series[0].Transform, result.Pairs.Count));
        Assert.InRange(result.Series[0].Autocorrelation, -0.3, 0.3);
        Assert.Throws<InputException>(() => Inspection.Run(Sample(), options with { Window = 1 }));
    }

    [Fact]
    public void It_can_be_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Inspection.Run(Sample(), new InspectionOptions(), new CancellationToken(canceled: true))
        );

    public void Dispose() => _folder.Dispose();

    private static Panel Sample()
    {
        const int Months = 132;
        var draws = new Draws(4);
        double[] x = draws.Arma(Months, 0.9);
        double[][] values =
        [
            x,
            draws.Arma(Months, 0.9),
            [.. x.Select(one => one + (0.2 * draws.Normal()))],
            new double[Months],
        ];
        return Panel.Create(Frequency.Monthly, new DateTime(2000, 1, 1), ["x", "other", "twin", "flat"], values);
    }

    private sealed class Recorded : List<StudyProgress>, IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => Add(value);
    }
}
