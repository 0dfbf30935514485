using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.Schemes;

/// <summary>Where each member stands in a solve of the stages. It goes from open to closing to closed, or from open to failed.</summary>
internal struct SolveProgress(MemberSet members)
{
    /// <summary>Still converging.</summary>
    public MemberSet Open { get; private set; } = members;

    /// <summary>Converged, and due for the closing sweep.</summary>
    public MemberSet Closing { get; private set; }

    /// <summary>Just through the closing sweep: their next slopes are the solution.</summary>
    public MemberSet Closed { get; private set; }

    public MemberSet Failed { get; private set; }

    public readonly bool IsOver { [MethodImpl(Hot.Inline)] get => (Open | Closing).IsEmpty; }

    [MethodImpl(Hot.Inline)]
    public void EndSweep()
    {
        Closed = Closing;
        Closing = default;
    }

    [MethodImpl(Hot.Inline)]
    public void Close(MemberSet converged)
    {
        Closing = converged;
        Open -= converged;
    }

    [MethodImpl(Hot.Inline)]
    public void GiveUp(MemberSet hopeless)
    {
        Failed |= Open & hopeless;
        Open -= hopeless;
    }
}
