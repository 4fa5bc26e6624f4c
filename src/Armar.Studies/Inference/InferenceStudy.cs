using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Inference;

/// <summary>The desparsified ARMAr-LASSO on the latest window. A unit is a target at a horizon.</summary>
internal sealed class InferenceStudy : IStudy
{
    public const string Kind = "inference";

    private readonly OrderedDictionary<string, (int Target, int Horizon)> _units = [];

    public InferenceStudy(SettingTable settings, Panel panel, IReadOnlyList<string> groups)
    {
        settings = WithFixedKeys(settings);

        // Confidence intervals have one level, where the design would take several.
        _ = settings.Read(DesignKeys.Level);
        Design = new LiveDesign(settings, panel);
        if (Design.Bridged.Any(j => Design.Series[j].Bridge.Columns.Length > 1))
        {
            throw settings.Error(
                DesignKeys.Aggregate,
                "infer gives one effect a series, so it cannot take umidas. Choose another rule."
            );
        }
        Groups = groups;
        Filtered = !settings.Read(UnfilteredKey);
        Adjustment = settings.Read(AdjustKey);
        Definition = Declaration.Define(settings, Design.Settled, panel, groups);
        foreach (int target in Design.Targets)
        {
            foreach (int horizon in Design.Horizons)
                _units.Add($"series {target + 1} horizon {horizon}", (target, horizon));
        }
    }

    public static SettingKey<Adjustment> AdjustKey { get; } =
        Key.Choice("adjust", Adjustment.Holm, "Bound the chance of any false finding, or their expected share");

    public static SettingKey<bool> UnfilteredKey { get; } =
        Key.Switch("unfiltered", "Use the predictors themselves, not their ARMA residuals");

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        DesignKeys.Target,
        DesignKeys.Horizons with
        {
            Help = "Periods ahead (1).",
        },
        DesignKeys.Level with
        {
            Help = "The coverage of the confidence intervals, in percent (95).",
        },
        AdjustKey,
        UnfilteredKey,
        .. LiveDesign.Keys,
        .. PredictorEffects.Keys,
    ];

    public LiveDesign Design { get; }

    public IReadOnlyList<string> Groups { get; }

    public bool Filtered { get; }

    public Adjustment Adjustment { get; }

    public static StudyKind Declaration { get; } =
        new(
            Kind,
            "infer",
            "Estimate each predictor's effect, with an interval and a p-value.",
            Keys,
            (settings, panel, groups) => new InferenceStudy(settings, panel, groups)
        )
        {
            Examples = ["armar infer us-macro.csv --target CPIAUCSL --horizons 12"],
            Usual = [DesignKeys.Target, DesignKeys.Horizons, DesignKeys.Level, DesignKeys.Transform],
        };

    public string Title => $"Inference on {Figures.Some(Design.TargetNames, 3)}";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description
    {
        get
        {
            MethodSettings settings = Design.MethodSettings;
            List<(string Label, string Value)> facts =
            [
                .. DesignDescription.Of(Design).Where(fact => fact.Label is not ("methods" or "auto" or "lags")),
            ];
            facts.Add(("penalty", DesignDescription.Penalty(LassoKeys.Read(settings))));
            if (Filtered)
                facts.Add(("filters", DesignDescription.Filters(FilterKeys.Read(settings))));
            string regressors = Filtered ? "the predictors' ARMA residuals" : "the predictors";
            string lags = Figures.Count(settings.Get(MethodKeys.YLags), "lag");
            facts.Add(("method", $"desparsified LASSO on {regressors}, with {lags} of the target"));
            return facts;
        }
    }

    public bool IsDated => Design.Timeline.Frequency != Frequency.Undated;

    public IEnumerable<string> Files => InferenceSummary.Files;

    public UnitPlan Plan() => UnitPlan.Of(_units.Keys);

    public byte[] Compute(string unit)
    {
        (int target, int horizon) = _units[unit];
        var result = new RegressionResult { Target = target, Horizon = horizon };
        int origin = Design.LatestOrigin(target);
        var known = new OriginData(Design, new RowOrigin(Design, origin));
        var windows = new WindowLog();
        TargetSample? sample = Design.IsShown(target, origin)
            ? TargetSample.Of(known, target, Design.Samples[0], windows)
            : null;
        if (sample?.Pose(origin + horizon) is not { Problem: var problem } posed)
            return result.ToByteArray();

        result.Rows = problem.TrainingRows;
        Effect[] effects = PredictorEffects.Fit(problem, Design.MethodSettings, Filtered);
        foreach ((Effect effect, int series) in effects.Zip(posed.Series))
        {
            result.Effects.Add(
                new StoredEffect
                {
                    Series = series,
                    Lasso = effect.Lasso,
                    Estimate = effect.Estimate,
                    StandardError = effect.StandardError,
                }
            );
        }
        result.Windows = new OriginResult { Origin = origin, Windows = { windows.ByLength([]) } }.ToByteString();
        return result.ToByteArray();
    }

    public ISummary StartSummary() => new InferenceSummary(this);

    /// <summary>The design's other keys take no part, and its one method is never run.</summary>
    private static SettingTable WithFixedKeys(SettingTable settings) =>
        settings.WithDefaults(
            DesignKeys.Horizons.Is([1]),
            DesignKeys.Level.Is(95),
            MethodKeys.XLags.Is(0),
            DesignKeys.TrainingRows.Is(TrainingRows.AfterAllLags),
            new Setting(DesignKeys.Methods, Method.Benchmark)
        );
}
