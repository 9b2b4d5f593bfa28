using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;
using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;

namespace Mslp.Engine.Tests.Pipelines;

[NonParallelizable]
internal sealed class AlgebraChoiceTests
{
    [Test]
    public void A_pipeline_without_calibration_applies_its_choice_of_algebra()
    {
        LinearAlgebraControl.Provider = new ManagedLinearAlgebraProvider();
        Control.MaxDegreeOfParallelism = 4;

        using var parts = ShippedRuns.Pipeline("paper", "algebra=managed").Compose(_ => { });

        using var all = Assert.EnterMultipleScope();
        Assert.That(LinearAlgebraControl.Provider, Is.SameAs(ManagedLinearAlgebraProvider.Instance));
        Assert.That(Control.MaxDegreeOfParallelism, Is.EqualTo(1));
    }
}
