using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Nowcasts;

/// <summary>Nowcasts as a study: from today's ragged edge, or as they would have been made in the past.</summary>
internal sealed class NowcastStudy : OriginStudy
{
    public const string Kind = "nowcast";

    public NowcastStudy(
        SettingTable settings,
        Panel panel,
        IReadOnlyList<string> groups,
        IReadOnlyList<IForecastMethod>? ownMethods = null
    )
    {
        RefuseIdleKeys(settings, panel);
        Design = new NowcastDesign(settings, panel, ownMethods ?? []);
        Groups = groups;
        Units = new NowcastUnits(Design);
        Rules = Design.IsLive ? null : ReadRules(settings);
        Definition = Declaration.Define(settings, [.. Design.Settled, .. Rules?.Settled ?? []], panel, groups);
    }

    public static StudyKind Declaration { get; } =
        new(
            Kind,
            "nowcast",
            "Estimate this quarter from the monthly data that is already out, or score that in the past.",
            NowcastKeys.All,
            (settings, panel, groups) => new NowcastStudy(settings, panel, groups)
        )
        {
            Examples =
            [
                "armar nowcast us-macro.csv us-gdp.csv --target GDPC1",
                "armar nowcast us-macro.csv us-gdp.csv --target GDPC1 --as-of=-2,-1,0,1 --first-date 2005-Q1",
            ],
            Usual =
            [
                DesignKeys.Target,
                NowcastKeys.AsOf,
                NowcastKeys.FirstDate,
                NowcastKeys.LastDate,
                DesignKeys.PublicationLag,
                NowcastKeys.Since,
                DesignKeys.Methods,
                DesignKeys.Aggregate,
            ],
            FileKeys = [NowcastKeys.Since],
            Load = EarlierRelease.Load,
        };

    public override NowcastDesign Design { get; }

    public IReadOnlyList<string> Groups { get; }

    public NowcastUnits Units { get; }

    /// <summary>Null unless past nowcasts are scored.</summary>
    public EvaluationRules? Rules { get; }

    public override string Title =>
        $"{(Design.IsLive ? "Nowcast" : "Past nowcasts")} of {Figures.Some(Design.TargetNames, 3)}";

    public override StudyDefinition Definition { get; }

    public override IEnumerable<(string Label, string Value)> Description =>
        NowcastWording.Description(Design).Concat(Rules?.Description ?? []);

    public override IEnumerable<string> Files => NowcastSummary.Files(Design.IsLive);

    public override IEnumerable<SettingKey> ScopeKeys => [NowcastKeys.LastDate];

    public override IEnumerable<SettingKey> RoundKeys =>
        [NowcastKeys.FirstDate, DesignKeys.WarmUp, DesignKeys.ErrorWindow, DesignKeys.Outcomes];

    public override UnitPlan Plan() => Units.Plan;

    public override InformationSet? InformationAt(string unit) => Units.InformationAt(unit);

    public override UnitContents Unpack(byte[] result) => NowcastUnits.Unpack(result);

    protected override byte[] Compute(string unit, EarlierForecasts? earlier) => Units.Compute(unit, earlier);

    public override ISummary StartSummary() => new NowcastSummary(this);

    /// <summary>A study file may serve both uses, but a flag that would do nothing is a mistake.</summary>
    private static void RefuseIdleKeys(SettingTable settings, Panel panel)
    {
        if (settings.Has(NowcastKeys.AsOf))
        {
            if (panel.Series.Any(series => series.Earlier is not null))
                throw settings.Error(NowcastKeys.Since, "it explains today's nowcast, so it cannot go with --as-of.");
            return;
        }

        SettingKey? idle = NowcastKeys.OfScoring.FirstOrDefault(key =>
            settings.Has(key) && settings.SourceOf(key) == SettingSource.Typed
        );
        if (idle is not null)
            throw settings.Error(idle, "it is for scoring past nowcasts. Add --as-of=-2,-1,0, or leave it out.");
    }

    private EvaluationRules ReadRules(SettingTable settings)
    {
        NowcastCase[] cases = Design.Schedule.Cases;
        return new EvaluationRules(
            settings,
            Design.Timeline,
            (cases[0].First, cases[0].Last),
            Design.TargetNames,
            [.. cases.Select(one => one.Horizon).Distinct().Order()],
            Array.ConvertAll(Design.Methods, method => method.Name)
        );
    }
}
