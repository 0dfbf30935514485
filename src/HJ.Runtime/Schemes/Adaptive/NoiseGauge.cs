using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Schemes;

/// <summary>Runs a kernel's field at one point on <see cref="RoundingLanes"/>.</summary>
internal sealed class NoiseGauge<K>(K kernel)
    where K : struct, IAdaptiveKernel
{
    private readonly Rounded[] frame = new Rounded[kernel.FrameSize], kept = new Rounded[kernel.KeptSize + 1];
    private readonly Rounded[] y = new Rounded[kernel.Variables], slopes = new Rounded[kernel.Variables];

    /// <summary>The start of the frame, to be filled before each use.</summary>
    public double[] ParametersStepAndTime { get; } = new double[kernel.ParameterCount + 2];

    /// <summary>h·F at a stage, with its error.</summary>
    public ReadOnlySpan<Rounded> Slopes(ReadOnlySpan<double> stage, double node)
    {
        for (int i = 0; i < ParametersStepAndTime.Length; i++)
        {
            frame[i] = new(ParametersStepAndTime[i], 0);
        }

        // What depends on the parameters alone has the same error at every stage, which is no noise.
        kernel.Prepare<Rounded, RoundingLanes>(ref frame[0]);
        foreach (ref Rounded constant in frame.AsSpan())
        {
            constant = constant with { Error = 0 };
        }

        for (int i = 0; i < stage.Length; i++)
        {
            y[i] = Rounded.Result(stage[i]);
        }

        Span<Rounded> nodeAndWeight = [new(node, 0), new(1, 0)];
        kernel.Clock<Rounded, RoundingLanes>(ref frame[0], ref kept[0], ref nodeAndWeight[0]);
        StageField.Whole<K, Rounded, RoundingLanes>(kernel, ref frame[0], ref kept[0], ref y[0], ref slopes[0]);
        return slopes;
    }
}
