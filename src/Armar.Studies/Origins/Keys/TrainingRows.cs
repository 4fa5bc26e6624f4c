namespace Armar.Studies.Origins.Keys;

/// <summary>Where the rows that a study's methods train on begin, within a window.</summary>
internal enum TrainingRows
{
    /// <summary>After the longest lag that some method has.</summary>
    AfterUsedLags,

    /// <summary>After the longest that the study's y-lags and x-lags allow, whether or not a method has it.</summary>
    AfterAllLags,
}
