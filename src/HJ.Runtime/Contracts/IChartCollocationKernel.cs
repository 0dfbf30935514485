using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>Collocation in a chart: the variables y are its z and ξ, and the field is all in the first part.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IChartCollocationKernel : IStageKernel, IFixedStepKernel
{
    /// <summary>Writes α − z, β − z, and whether ξ is beyond the chart.</summary>
    void Chart<T, L>(ref T frame, ref T zAndXi, ref T maps)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
