namespace Mslp;

/// <summary>What is believed of a step before its readings are seen.</summary>
/// <param name="Mean">The expected state, in the order of <see cref="Feeder.State"/>.</param>
/// <param name="Causes">
/// Independent reasons for the state to differ from the mean. Each column is the change that one standard deviation of one
/// cause makes, so that the covariance is this matrix times its transpose.
/// </param>
public sealed record Prior(ReadOnlyMemory<double> Mean, SparseMatrix Causes);
