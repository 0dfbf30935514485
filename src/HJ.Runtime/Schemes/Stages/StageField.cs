using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Schemes;

/// <summary>The field of a kernel at one stage, which comes in up to three parts.</summary>
internal static class StageField
{
    /// <summary>The part is a constant at each call, so only its own routine is inlined there.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Part<K, T, L>(ref K kernel, int part, ref T frame, ref T kept, ref T y, ref T slopes)
        where K : struct, IStageKernel
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        if (part == 0)
        {
            kernel.FirstField<T, L>(ref frame, ref kept, ref y, ref slopes);
        }
        else if (part == 1)
        {
            kernel.SecondField<T, L>(ref frame, ref kept, ref y, ref slopes);
        }
        else if (K.ThirdPart > 0)
        {
            kernel.ThirdField<T, L>(ref frame, ref kept, ref y, ref slopes);
        }
    }

    public static void Whole<K, T, L>(K kernel, ref T frame, ref T kept, ref T y, ref T slopes)
        where K : struct, IStageKernel
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        for (int part = 0; part < 3; part++)
        {
            Part<K, T, L>(ref kernel, part, ref frame, ref kept, ref y, ref slopes);
        }
    }
}
