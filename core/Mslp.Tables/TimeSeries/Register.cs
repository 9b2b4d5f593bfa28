namespace Mslp.Tables.TimeSeries;

/// <summary>One series as a meter logs it.</summary>
/// <param name="Name">The index of its load or meter.</param>
/// <param name="Part">Import, export or a tariff, where the measure is the sum of several registers; otherwise empty.</param>
internal sealed record Register(int Name, Measure Measure, string Part);
