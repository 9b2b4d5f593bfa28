namespace Mslp.Plugins.Screening.Detection;

/// <summary>What one row says of one hypothesis.</summary>
/// <param name="Gain">The fall in misfit when the fault is undone.</param>
/// <param name="LogRatio">The logarithm of how much likelier the row is with the fault than without.</param>
internal readonly record struct TestStatistic(double Gain, double LogRatio);
