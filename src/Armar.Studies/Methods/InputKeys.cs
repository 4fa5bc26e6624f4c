using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>The options that say in which forms the predictors enter a regression.</summary>
internal static class InputKeys
{
    private const string Name = "inputs";

    public static SettingKey<InputForms?> Forms { get; } =
        new(
            Name,
            "A,B",
            "What regressions are given: any of series, lags, residuals (of ARMA filters), averages and factors "
                + "(each kind has its own).",
            KeyShape.List
        )
        {
            Default = null,
            Parse = table => Parse(table),
            Store = forms => forms is { } given ? Setting.ArrayOf(Names(given)) : null,
        };

    public static SettingKey<int> Factors { get; } =
        Key.Int(
            "factors",
            3,
            (0, 1000),
            "The principal components in diffusion-index, and among the inputs",
            "3; forest: 4"
        );

    /// <summary>With the keys of each form.</summary>
    public static IReadOnlyList<SettingKey> All { get; } = [Forms, MethodKeys.XLags, Factors, .. FilterKeys.All];

    public static IEnumerable<string> Names(InputForms forms) =>
        Enum.GetValues<InputForms>().Where(form => forms.HasFlag(form)).Select(SettingTable.Spell);

    /// <param name="settings">A method's options.</param>
    /// <param name="usual">Its kind's inputs, for when neither it nor the study names any.</param>
    public static Inputs Read(MethodSettings settings, InputForms usual = InputForms.Series)
    {
        InputForms forms = settings.Get(Forms) ?? usual;
        bool hasLags = forms.HasFlag(InputForms.Lags);
        bool hasResiduals = forms.HasFlag(InputForms.Residuals);
        return new Inputs
        {
            // Lags are the series' own, unless residuals take the series' place.
            Series = forms.HasFlag(InputForms.Series) || (hasLags && !hasResiduals),
            Filter = hasResiduals ? FilterKeys.Read(settings) : null,
            Averages = forms.HasFlag(InputForms.Averages),
            Factors = forms.HasFlag(InputForms.Factors) ? settings.Get(Factors) : 0,
            Lags = hasLags ? settings.Get(MethodKeys.XLags) : 0,
        };
    }

    private static InputForms Parse(SettingTable table) =>
        table.List(Name)!.Select(item => table.ParseChoice<InputForms>(Name, item)).Aggregate((all, one) => all | one);
}
