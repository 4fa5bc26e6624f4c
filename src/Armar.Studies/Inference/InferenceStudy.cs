using System.Text.Json.Nodes;
using Armar.Numerics.Inference;
using Armar.Numerics.Methods;
using Armar.Studies.Core;
using Armar.Studies.Origins;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Inference;

/// <summary>The desparsified ARMAr-LASSO on the latest window. A unit is a target at a horizon.</summary>
internal sealed class InferenceStudy : IStudy
{
    public const string Kind = "inference";

    private static readonly string[] Unused =
    [
        "x-lags",
        "unpenalised-lags",
        "max-error-order",
        "error-order",
        "max-factors",
        "factors",
        "error-window",
    ];

    private readonly OrderedDictionary<string, (int Target, int Horizon)> _units = [];

    public InferenceStudy(SettingTable settings, Panel panel, IReadOnlyList<string> groups)
    {
        var defaults = new SettingTable(
            new JsonObject
            {
                ["horizons"] = 1,
                ["level"] = 95,
                ["x-lags"] = 0,
            },
            settings.Place
        );
        settings = defaults.Overlaid(settings);
        (Design, Groups) = (LiveDesign.Read(settings, panel), groups);
        (Filtered, Adjustment) = (!settings.Switch("unfiltered"), settings.Choice("adjust", Adjustment.Holm));
        Array.ForEach([.. Unused, "methods"], key => settings.Resolved.Remove(key));
        Definition = new StudyDefinition(Kind, settings.Resolved, PanelFormat.Store(panel, groups).ToByteString(), Keys)
        {
            Notes = panel.Notes,
        };
        foreach (int target in Design.Targets)
        {
            Array.ForEach(Design.Horizons, horizon =>
                _units.Add($"series {target + 1} horizon {horizon}", (target, horizon))
            );
        }
    }

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        .. LiveDesign
            .Keys(
                new("horizons", "1,12|1-12", "Periods ahead (1).", KeyShape.List),
                new("level", "PERCENT", "The coverage of the confidence intervals (95).") { ChangesUnits = false },
                new(
                    "adjust",
                    SettingTable.Choices<Adjustment>(),
                    "Bound the chance of any false finding, or their expected share (holm)."
                ),
                new("unfiltered", "", "Use the predictors themselves, not their ARMA residuals.", KeyShape.Switch)
            )
            .Where(key => !Unused.Contains(key.Name)),
    ];

    public ForecastDesign Design { get; }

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
        );

    public string Title => $"Inference on {Figures.Some(Design.TargetNames, 3)}";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description =>
        [
            .. DesignDescription
                .Of(Design)
                .Where(fact => fact.Label is not ("methods" or "lags") && (Filtered || fact.Label != "filters")),
            (
                "method",
                $"desparsified LASSO on the predictors{(Filtered ? "' ARMA residuals" : "")}, with {Figures.Count(Design.Options.YLags, "lag")} of the target"
            ),
        ];

    public IEnumerable<string> Files => InferenceSummary.Files;

    public UnitPlan Plan() => UnitPlan.Of(_units.Keys);

    public byte[] Compute(string unit)
    {
        (int target, int horizon) = _units[unit];
        var result = new InferenceResult { Target = target, Horizon = horizon };
        int origin = LiveDesign.Origin(Design, target);
        var forecaster = new OriginForecaster(Design, origin);
        foreach (
            (_, ForecastProblem problem, List<int> series) in forecaster.Problems(
                target,
                Design.IsLatest(target, origin) ? [horizon] : []
            )
        )
        {
            result.Rows = problem.TrainingRows;
            result.Effects.AddRange(
                DesparsifiedLasso
                    .Fit(problem, Design.Options, Filtered)
                    .Select(
                        (effect, column) =>
                            new StoredEffect
                            {
                                Series = series[column],
                                Lasso = effect.Lasso,
                                Estimate = effect.Estimate,
                                StandardError = effect.StandardError,
                            }
                    )
            );
            result.Windows = new OriginResult { Origin = origin, Windows = { forecaster.Windows } }.ToByteString();
        }

        return result.ToByteArray();
    }

    public ISummary StartSummary() => new InferenceSummary(this);
}
