using HJ.Groups;

namespace HJ.Stepping.Schemes;

/// <summary>The part of a step that is the same for every system. Its memory follows the frame and the state in the workspace w.</summary>
internal unsafe interface IScheme<T>
    where T : unmanaged
{
    /// <summary>The length of its memory.</summary>
    static abstract int Size { get; }

    /// <summary>Whether all lanes serve one trajectory.</summary>
    static virtual bool IsJoint => false;

    /// <summary>Its coefficients, in memory that is never freed.</summary>
    static virtual double* Table(int order) => null;

    /// <summary>Moves the members in <paramref name="alive"/>, except those that it reports. <paramref name="number"/> is 0 for the first step from a loaded state.</summary>
    static abstract Faults Step(T* w, double* table, long number, int alive, Attitude? attitude);

    /// <summary>Brings the state up to date, if the scheme works in other variables.</summary>
    static virtual void Project(T* w)
    {
    }
}
