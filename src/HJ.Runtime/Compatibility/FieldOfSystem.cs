using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Compatibility;

/// <summary>
/// Gives a kernel of release 0.1.0 a varying step, from its gradient and its bracket. It knows nothing of the formula of H,
/// so it watches no poles and no kinks. Its kept values are the stage's time, h·b_i, the state, ∇H and H.
/// </summary>
internal readonly struct FieldOfSystem<K>(K system, int[] families) : IAdaptiveKernel
    where K : struct, ISystemKernel
{
    private const int Time = 0, Weight = 1, State = 2;

    private readonly int[] places = [.. Enumerable.Range(0, system.Dimension)];

    public static bool HasTime => K.HasTime;

    public static bool HasDomain => K.HasDomain;

    public static bool HoldsConditions => false;

    public static int Stages => 8;

    public static bool IsNewtonian => false;

    public static int CasimirDegree => 3;

    public int Dimension => system.Dimension;

    public int ParameterCount => system.ParameterCount;

    public int FrameSize => system.FrameSize;

    public int KeptSize => State + 2 * Dimension + 1;

    public int Variables => Dimension;

    public int FirstPart => Dimension;

    public ReadOnlySpan<int> Families => families;

    public ReadOnlySpan<int> Places => places;

    public int Poles => 0;

    public int RealPoles => 0;

    public int Angles => 0;

    public int Switches => 0;

    void IRoutineSet.Domain<T, L>(ref T frame, ref T x, ref T isOutside) => system.Domain<T, L>(ref frame, ref x, ref isOutside);

    void IStageKernel.Clock<T, L>(ref T frame, ref T kept, ref T node)
    {
        T h = Unsafe.Add(ref frame, ParameterCount), t = Unsafe.Add(ref frame, ParameterCount + 1);
        Unsafe.Add(ref kept, Time) = L.Fma(node, h, t);
        Unsafe.Add(ref kept, Weight) = L.Mul(Unsafe.Add(ref node, 1), h);
    }

    [MethodImpl(Hot.Method)]
    void IStageKernel.FirstField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes)
    {
        ref T time = ref Unsafe.Add(ref frame, ParameterCount + 1), state = ref Unsafe.Add(ref kept, State);
        ref T gradient = ref Unsafe.Add(ref state, Dimension);
        T start = time;
        time = Unsafe.Add(ref kept, Time);
        system.Gradient<T, L>(ref frame, ref yAndHeld, ref gradient);
        time = start;
        for (int i = 0; i < Dimension; i++)
        {
            Unsafe.Add(ref state, i) = Unsafe.Add(ref yAndHeld, i);
            Unsafe.Add(ref gradient, i) = L.Mul(Unsafe.Add(ref gradient, i), Unsafe.Add(ref kept, Weight));
        }

        system.Bracket<T, L>(ref frame, ref state, ref slopes);
    }

    void ISchemeKernel.Prepare<T, L>(ref T frame)
    {
    }

    void IStageKernel.SecondField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes)
    {
    }

    void IAdaptiveKernel.InverseMasses<T, L>(ref T frame, ref T inverseMasses)
    {
    }

    void IAdaptiveKernel.Watch<T, L>(ref T frame, ref T time, ref T y, ref T values)
    {
    }

    void IAdaptiveKernel.Kinks<T, L>(ref T frame, ref T time, ref T y, ref T values)
    {
    }
}
