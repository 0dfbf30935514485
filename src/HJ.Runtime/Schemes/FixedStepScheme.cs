using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>A Poisson map for the step size in its frame, compiled for one kernel K and one kind of lanes L.</summary>
internal abstract class FixedStepScheme<K, T, L>
    where K : struct, IFixedStepKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    /// <summary>The number of the first step from a loaded state, for which a scheme has no history.</summary>
    public const long Fresh = 0;

    public readonly Arena<T> Arena = new();
    public readonly Part<T> State;
    public Frame<K, T, L> Frame;

    /// <summary>A state's length of memory for any use between two calls.</summary>
    protected readonly Part<T> Scratch;

    protected K Kernel;

    protected FixedStepScheme(K kernel)
    {
        Kernel = kernel;
        Frame = new(kernel, Arena);
        State = Arena.Take(kernel.Dimension, nameof(State));
        Scratch = Arena.Take(kernel.Dimension, nameof(Scratch));
    }

    /// <summary>Whether all lanes serve one trajectory.</summary>
    public bool IsJoint { get; protected init; }

    /// <summary>Moves the members that are alive, except those that it reports.</summary>
    public abstract Faults Step(long number, MemberSet alive, ITurnObserver? turns);

    /// <summary>Brings <see cref="State"/> up to date, if the scheme works in other variables.</summary>
    public virtual void Project()
    {
    }

    /// <summary>A Casimir that was taken from H leaves the state alone but turns the body, so its turn is put back.</summary>
    public void ReportShift(ITurnObserver turns, double stepSize)
    {
        Kernel.Shift<T, L>(ref Frame.First, ref State.First, ref Scratch.First);
        turns.TurnBy(Scratch.ReadLane(0, turns.Buffer[..Kernel.Dimension]), stepSize);
    }

    /// <summary>The members whose state x at the end of the step is outside the energy's domain.</summary>
    [MethodImpl(Hot.Inline)]
    protected MemberSet EndsOutside(Part<T> x)
    {
        Frame.Time = L.Add(Frame.Time, Frame.StepSize);
        return Frame.Outside(x);
    }

    /// <summary>Adds the increment to the state of each member that has no fault and gains none.</summary>
    [MethodImpl(Hot.Inline)]
    protected Faults Finish(in CompensatedSum<T, L> x, MemberSet alive, Faults faults)
    {
        faults = faults.With(Fault.NotFinite, alive & x.Propose(Kernel.Dimension, keep: K.HasDomain));
        if (K.HasDomain)
        {
            faults = faults.With(Fault.OutsideDomain, alive & EndsOutside(x.Proposed));
        }

        x.Commit(Kernel.Dimension, alive - faults.Members);
        return faults;
    }
}
