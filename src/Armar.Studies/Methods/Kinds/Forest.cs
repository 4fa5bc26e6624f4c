using Armar.Numerics.Algebra;
using Armar.Numerics.Forests;
using Armar.Numerics.Processes;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>A random forest, by default on the design of Medeiros, Vasconcelos, Veiga and Zilberman (2021).</summary>
internal sealed record Forest(Inputs Inputs, int YLags, ForestOptions Options, int Seed) : DirectForecaster
{
    public static SettingKey<int> Trees { get; } = Key.Int("trees", 500, (1, 100_000), "The trees in a forest");

    public static SettingKey<double> SplitShare { get; } =
        Key.Number(
            "split-share",
            1.0 / 3,
            new NumberRange(share => share is > 0 and <= 1, "a share above 0 and at most 1"),
            "The share of a forest's columns that is drawn for each split"
        );

    public static SettingKey<int> NodeSize { get; } =
        Key.Int(
            "node-size",
            5,
            (1, RandomForest.MostRows),
            "A forest does not split a node of this many rows or fewer"
        );

    public static SettingKey<int> LeafSize { get; } =
        Key.Int("leaf-size", 1, (1, RandomForest.MostRows), "The fewest rows that a split may leave on either side");

    public static SettingKey<int> SeedKey { get; } =
        Key.Int("forest-seed", 1, (0, int.MaxValue), "Another number gives a forest other random draws");

    public static MethodKind Kind { get; } =
        new("forest", "a random forest on lags of the predictors and of four factors")
        {
            Keys = [MethodKeys.YLags, .. InputKeys.All, Trees, SplitShare, NodeSize, LeafSize, SeedKey],
            Defaults = [(InputKeys.Factors, 4)],
            Create = settings => new Forest(
                InputKeys.Read(settings, InputForms.Lags | InputForms.Factors),
                settings.Get(MethodKeys.YLags),
                new ForestOptions(
                    settings.Get(Trees),
                    settings.Get(SplitShare),
                    settings.Get(NodeSize),
                    settings.Get(LeafSize)
                ),
                settings.Get(SeedKey)
            ),
        };

    public override Needs Needs => Inputs.Needs(YLags);

    public override bool HasImportances => true;

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        if (problem.TrainingRows > RandomForest.MostRows)
            return MethodForecast.TooManyRows(RandomForest.MostRows);

        InputColumns inputs = Inputs.Of(problem);
        Matrix columns = Matrix.Beside([.. inputs.Matrices, problem.TargetLags(YLags)]);
        ForestFit fit = RandomForest.Fit(
            columns.SliceRows(0, problem.TrainingRows),
            problem.Response,
            columns.SliceRows(columns.Rows - 1, 1),
            Options,
            new RandomStream($"forest|{Seed}|{problem.Label.RandomKey}")
        );
        return new MethodForecast(fit.Forecasts[0])
        {
            Importances = Shares(inputs, fit.Importances),
            Discloses = Disclosure.Nothing,
        };
    }

    /// <summary>A predictor's share takes in all its forms and lags.</summary>
    private (int Predictor, double Share)[] Shares(InputColumns inputs, double[] importances)
    {
        IEnumerable<int> owners = inputs
            .Sources()
            .Select(source => source.Block.IsByPredictor ? source.Column : MethodForecast.Factors)
            .Concat(Enumerable.Repeat(MethodForecast.TargetLags, YLags));
        var sums = new SortedDictionary<int, double>();
        double total = 0;
        foreach ((int owner, double importance) in owners.Zip(importances).Where(column => column.Second > 0))
        {
            sums[owner] = sums.GetValueOrDefault(owner) + importance;
            total += importance;
        }

        return double.IsFinite(total) ? [.. sums.Select(sum => (sum.Key, sum.Value / total))] : [];
    }
}
