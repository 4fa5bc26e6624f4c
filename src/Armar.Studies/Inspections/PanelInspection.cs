using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>Two series' correlation, before and after filtering, and the probability of so large a one if they were independent.</summary>
internal sealed record Pair(
    SeriesProfile First,
    SeriesProfile Second,
    double Correlation,
    double Filtered,
    double Chance
);

/// <summary>What a panel looks like to the methods: each series over its latest window, and the pairs that share one.</summary>
internal sealed class PanelInspection
{
    /// <summary>Pairs grow with the square of this.</summary>
    public const int MostSeriesPaired = 5000;

    /// <summary>A correlation at least this large can draw the LASSO to the wrong series.</summary>
    public const double Large = 0.3;

    public PanelInspection(SettingTable table, Panel panel)
    {
        Panel = panel;
        Window = Math.Min(
            table.Int("window", FrequencyDefaults.For(panel.Frequency).Window, UnitRoot.FewestValues, 1_000_000),
            panel.Length
        );
        int maxGap = table.Int("max-gap", 3, 0, 100),
            wanted = table.Int("pairs", 10, 0, 10_000);
        if (table.Has("target"))
            SeriesChoices.Targets(table, panel);
        Dictionary<int, (int Code, CodeSource Source)> codes = SeriesChoices.Codes(table, panel);
        AutoCodes.Settle(
            codes,
            new InformationSet(table, panel, [], codes),
            Math.Min(Window + 1, panel.Length - 1),
            Window,
            maxGap
        );
        Profiles =
        [
            .. new InformationSet(table, panel, [], codes).Series.Select(series => new SeriesProfile(
                series,
                Window,
                maxGap
            )),
        ];

        foreach (
            SeriesProfile[] alike in Usable
                .GroupBy(profile => profile.Values.Length)
                .SelectMany(length => length.Chunk(256))
        )
        {
            foreach (
                (SeriesProfile profile, ArmaFit fit) in alike.Zip(
                    ArmaFilter.FitEach([.. alike.Select(profile => profile.Values)])
                )
            )
            {
                profile.Filter = fit;
            }
        }

        Paired = CommonWindow();
        Pairs = Paired.Length > 1 ? Correlate(wanted) : [];
    }

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        new(
            "target",
            "A[,B]",
            "Read the file as for these targets, which settle its sheet and frequency.",
            KeyShape.List
        ),
        new("window", "N", "The latest periods that are examined (monthly: 132)."),
        new("pairs", "N", "How many of the most correlated pairs are shown (10)."),
        DesignKeys.Transform,
        DesignKeys.MaxGap,
    ];

    public Panel Panel { get; }

    public int Window { get; }

    public SeriesProfile[] Profiles { get; }

    public IEnumerable<SeriesProfile> Usable => Profiles.Where(profile => profile.Values.Length > 0);

    /// <summary>The series whose windows hold the rows that pairs are compared over.</summary>
    public SeriesProfile[] Paired { get; }

    public Range PairedRows { get; private set; }

    public Pair[] Pairs { get; }

    /// <summary>How many of all pairs have a large correlation, before and after filtering.</summary>
    public (long Before, long After) LargePairs { get; private set; }

    /// <summary>The most usual window, shortened to take in the series that end a little earlier or later.</summary>
    private SeriesProfile[] CommonWindow()
    {
        if (
            Usable.CountBy(profile => (profile.Start, profile.Last)).OrderByDescending(span => span.Value).ToList()
            is not [var (usual, _), ..]
        )
        {
            return [];
        }
        int slack = (usual.Last - usual.Start + 1) / 20;
        SeriesProfile[] paired =
        [
            .. Usable
                .Where(profile => profile.Start <= usual.Start + slack && profile.Last >= usual.Last - slack)
                .Take(MostSeriesPaired),
        ];
        PairedRows = paired.Max(profile => profile.Start)..(paired.Min(profile => profile.Last) + 1);
        return paired;
    }

    private Pair[] Correlate(int wanted)
    {
        int rows = PairedRows.End.Value - PairedRows.Start.Value;
        double[][] raw = [.. Paired.Select(profile => Shared(profile, profile.Values))];
        Matrix before = Correlations.Of(Matrix.FromColumns(raw, rows));
        Matrix after = Correlations.Of(
            Matrix.FromColumns([.. Paired.Select(profile => Shared(profile, profile.Residuals))], rows)
        );
        var largest = new PriorityQueue<(int I, int J), double>();
        for (int i = 0; i < Paired.Length; i++)
        {
            for (int j = i + 1; j < Paired.Length; j++)
            {
                LargePairs = (
                    LargePairs.Before + (Math.Abs(before[i, j]) >= Large ? 1 : 0),
                    LargePairs.After + (Math.Abs(after[i, j]) >= Large ? 1 : 0)
                );
                if (largest.Count < wanted)
                    largest.Enqueue((i, j), Math.Abs(before[i, j]));
                else
                    largest.EnqueueDequeue((i, j), Math.Abs(before[i, j]));
            }
        }

        return
        [
            .. largest
                .UnorderedItems.OrderByDescending(item => item.Priority)
                .ThenBy(item => item.Element)
                .Select(item => Describe(item.Element.I, item.Element.J)),
        ];

        double[] Shared(SeriesProfile profile, double[] values) =>
            values.AsSpan(PairedRows.Start.Value - profile.Start, rows).ToArray();

        Pair Describe(int i, int j)
        {
            (double first, double second) = (
                SeriesProfile.Autocorrelation(raw[i]),
                SeriesProfile.Autocorrelation(raw[j])
            );
            double chance = SpuriousCorrelation.IsDefined(rows, first, second)
                ? new SpuriousCorrelation(rows, first, second).TailProbability(before[i, j])
                : double.NaN;
            return new Pair(Paired[i], Paired[j], before[i, j], after[i, j], chance);
        }
    }
}
