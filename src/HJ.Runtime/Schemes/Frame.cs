using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>A kernel with its frame. Each lane has its own parameters, step size and time.</summary>
internal struct Frame<K, T, L>(K kernel, Arena<T> arena)
    where K : struct, ISchemeKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public readonly Part<T> Values = arena.Take(kernel.FrameSize, "frame");

    public readonly ref T First => ref Values.First;

    public ref T StepSize { [MethodImpl(Hot.Inline)] get => ref Values[kernel.ParameterCount]; }

    public ref T Time { [MethodImpl(Hot.Inline)] get => ref Values[kernel.ParameterCount + 1]; }

    public void Prepare() => kernel.Prepare<T, L>(ref First);

    /// <summary>The members in which x is outside the energy's domain at the frame's time.</summary>
    [MethodImpl(Hot.Inline)]
    public MemberSet Outside(Part<T> x)
    {
        T flag = default;
        kernel.Domain<T, L>(ref First, ref x.First, ref flag);
        return L.All - L.AtMost(flag, default);
    }
}
