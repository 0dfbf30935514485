using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>What all schemes do with a workspace: the frame, then the state, then the scheme's own memory.</summary>
internal static unsafe class Workspace<K, T, L>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    [MethodImpl(Hot.Inline)]
    public static T* State(T* w) => w + K.FrameSize;

    [MethodImpl(Hot.Inline)]
    public static void Run(Routine routine, T* w, T* kept, T* input, T* output) => K.Run<T, L>(routine, ref *w, ref *kept, ref *input, ref *output);

    /// <summary>The members in which a flag is not 0.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Raised(T flag) => L.All & ~L.AtMost(flag, default);

    [MethodImpl(Hot.Inline)]
    public static int Outside(T* w, T* x)
    {
        T flag;
        Run(Routine.Domain, w, w, x, &flag);
        return Raised(flag);
    }

    /// <summary>The members whose state at the end of the step is outside the energy's domain.</summary>
    [MethodImpl(Hot.Inline)]
    public static int EndsOutside(T* w, T* x)
    {
        w[K.ParameterCount + 1] = L.Add(w[K.ParameterCount + 1], w[K.ParameterCount]);
        return Outside(w, x);
    }

    /// <summary>The members in which y + increment is not finite. Where there is a domain to check, the sum goes to <paramref name="next"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Propose(T* y, T* increment, T* next, int count)
    {
        T zero = default;
        for (int i = 0; i < count; i++)
        {
            T sum = L.Add(y[i], increment[i]);
            zero = L.Add(zero, L.Sub(sum, sum));
            if (K.HasDomain)
            {
                next[i] = sum;
            }
        }

        return Raised(zero);
    }

    /// <summary>Adds the increment for some members. The carry keeps what rounding took from it (Kahan's summation).</summary>
    [MethodImpl(Hot.Inline)]
    public static void Commit(T* y, T* carry, T* increment, int count, int members)
    {
        for (int i = 0; i < count; i++)
        {
            T old = y[i], change = increment[i], sum = L.Add(old, change), lost = L.Add(L.Sub(old, sum), change);
            if (members != L.All)
            {
                sum = L.Blend(members, sum, old);
                lost = L.Blend(members, lost, carry[i]);
            }

            y[i] = sum;
            carry[i] = lost;
        }
    }

    /// <summary>Adds an increment, which includes the carry, to the state of each member that has no fault and gains none.</summary>
    [MethodImpl(Hot.Inline)]
    public static Faults Finish(T* w, T* carry, T* increment, T* next, int alive, Faults faults)
    {
        faults = faults.With(Cause.NotFinite, alive & Propose(State(w), increment, next, K.Dimension));
        if (K.HasDomain)
        {
            faults = faults.With(Cause.OutsideDomain, alive & EndsOutside(w, next));
        }

        Commit(State(w), carry, increment, K.Dimension, alive & ~faults.Members);
        return faults;
    }

    [MethodImpl(Hot.Inline)]
    public static void Copy(T* from, T* to, int count)
    {
        for (int i = 0; i < count; i++)
        {
            to[i] = from[i];
        }
    }

    [MethodImpl(Hot.Inline)]
    public static void Copy(T* from, T* to, int count, int members)
    {
        for (int i = 0; i < count; i++)
        {
            to[i] = L.Blend(members, from[i], to[i]);
        }
    }

    [MethodImpl(Hot.Inline)]
    public static void Clear(T* values, int count)
    {
        for (int i = 0; i < count; i++)
        {
            values[i] = default;
        }
    }

    /// <summary>Copies one lane of some values.</summary>
    public static void Lane(T* values, Span<double> to, int lane = 0)
    {
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = ((double*)(values + i))[lane];
        }
    }
}
