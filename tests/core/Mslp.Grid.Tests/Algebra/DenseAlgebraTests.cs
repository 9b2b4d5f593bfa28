using System.Reflection;
using System.Runtime.Loader;
using MathNet.Numerics;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Tests.Algebra;

internal sealed class DenseAlgebraTests
{
    [Test]
    public void The_thread_limit_is_set_before_MKL_is_sought() =>
        Assert.That(ThreadLimitsWhenMklIsSought(AlgebraProvider.Auto), Is.Not.Empty.And.All.EqualTo(1));

    [Test]
    public void The_managed_provider_never_seeks_MKL() => Assert.That(ThreadLimitsWhenMklIsSought(AlgebraProvider.Managed), Is.Empty);

    private static List<int> ThreadLimitsWhenMklIsSought(AlgebraProvider provider)
    {
        var context = new UnusedMathNet();
        using var scope = context.EnterContextualReflection();
        context.Own(typeof(DenseAlgebra)).GetMethod(nameof(DenseAlgebra.Use))!.Invoke(null, [provider]);
        return context.ThreadLimits;
    }

    /// <summary>A copy of MathNet as a new process has it.</summary>
    private sealed class UnusedMathNet : AssemblyLoadContext
    {
        public List<int> ThreadLimits { get; } = [];

        public Type Own(Type type) => LoadFromAssemblyPath(type.Assembly.Location).GetType(type.FullName!)!;

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            if (assemblyName.Name == "MathNet.Numerics.Providers.MKL")
            {
                ThreadLimits.Add((int)Own(typeof(Control)).GetProperty(nameof(Control.MaxDegreeOfParallelism))!.GetValue(null)!);
            }

            return assemblyName.Name == "MathNet.Numerics" ? Own(typeof(Control)).Assembly : null;
        }
    }
}
