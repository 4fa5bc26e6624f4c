namespace Armar.Studies.Panels;

/// <summary>The kind of period that a panel's rows are dated by.</summary>
public enum Frequency
{
    /// <summary>The rows have no dates, and are numbered from one.</summary>
    Undated,

    /// <summary>Years.</summary>
    Annual,

    /// <summary>Quarters.</summary>
    Quarterly,

    /// <summary>Months.</summary>
    Monthly,

    /// <summary>Weeks.</summary>
    Weekly,

    /// <summary>The days of a working week, such as Monday to Friday, perhaps without holidays.</summary>
    BusinessDaily,

    /// <summary>Every day of the week.</summary>
    Daily,

    /// <summary>Hours.</summary>
    Hourly,

    /// <summary>Half-years.</summary>
    HalfYearly,

    /// <summary>Halves of months.</summary>
    HalfMonthly,

    /// <summary>Minutes.</summary>
    Minutely,
}
