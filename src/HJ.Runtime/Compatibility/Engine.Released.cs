using HJ.Compatibility;

namespace HJ.CompilerServices;

public abstract partial class Engine
{
    /// <summary>Joins a kernel that release 0.1.0 emitted.</summary>
    public static Engine Create<TKernel>(Description description)
        where TKernel : struct, IKernel
    {
        ArgumentNullException.ThrowIfNull(description);
        ReleasedKernel<TKernel> kernel = default;

        // Such a kernel does not say which scheme it is for, but its sizes do.
        StepMethod method = TKernel.IsInChart ? StepMethod.ChartCollocation(kernel)
            : TKernel.Lifted > 0 ? StepMethod.Collocation(kernel)
            : TKernel.Stages > 0 ? StepMethod.Splitting(kernel)
            : StepMethod.Taylor(kernel);

        // Of its coordinates, only canonical positions and momenta are known to have different roles.
        int n = TKernel.Dimension;
        int[] families = [.. Enumerable.Range(0, n).Select(i => description.Kind == AlgebroidKind.Canonical ? 2 * i / n : 0)];
        return Of(description, kernel, method, AdaptiveMethod.Collocation(new FieldOfSystem<ReleasedKernel<TKernel>>(kernel, families)));
    }
}
