using HJ.CompilerServices;
using static System.FormattableString;

namespace HJ.Mpi;

/// <summary>The checks that all ranks were given the same. No rank may throw before all know, or the others would wait for ever.</summary>
internal sealed class Agreement(Job job)
{
    // What outside functions compute may differ in its last bits between machines.
    private const double EnergyTolerance = 1e-12;

    /// <summary>Runs code that may throw on some ranks. Those throw their own exception, and the others one with its message.</summary>
    public T Together<T>(Func<T> run, Func<string, Exception> ofOthers)
    {
        T result;
        try
        {
            result = run();
        }
        catch (Exception own)
        {
            job.FirstComplaint(own.Message);
            throw;
        }

        return job.FirstComplaint(null) is var (rank, text) ? throw ofOthers(Invariant($"Rank {rank} failed: {text}")) : result;
    }

    public T Together<T>(Func<T> check) => Together(check, message => new ArgumentException(message));

    /// <summary>The call, its arguments and the class must be the same, as text.</summary>
    public void RequireSame(string call)
    {
        string first = job.Broadcast(call, 0);
        Refuse(first == call ? null : Invariant($"The ranks differ in their calls: rank 0 has {first}, and rank {job.Rank} has {call}."));
    }

    /// <summary>The parameters must be the same. What outside functions hold shows only in the energy, so that is compared at some states.</summary>
    public void RequireSame(IHamiltonianSystem system, double[] states, double t)
    {
        int n = system.Dimension, members = states.Length / n;
        (double[] own, double[] energies) = Together(() => (
            Members.Settings(system), Enumerable.Range(0, Math.Min(members, 4)).Select(k => EnergyOf(system, states.AsSpan(n * (int)((members - 1L) * k / 3), n), t)).ToArray()));
        (double[] first, double[] firstEnergies) = (job.Broadcast(own, 0), job.Broadcast(energies, 0));
        int same = own.AsSpan().CommonPrefixLength(first);
        bool energiesAgree = energies.Zip(firstEnergies).All(pair => pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= EnergyTolerance * Math.Abs(pair.Second));
        Refuse(own.Length != first.Length ? Invariant($"The ranks differ in their parameters: the arrays of rank {job.Rank} have other lengths than those of rank 0.")
            : same < own.Length ? Invariant($"The ranks differ in their parameters: {Members.NameOfSetting(system, same)} is {first[same]} on rank 0, and {own[same]} on rank {job.Rank}.")
            : energiesAgree ? null : Invariant($"The ranks differ in their parameters: the energy on rank {job.Rank} is not that on rank 0."));
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1031", Justification = "An energy may throw anything outside its domain, and that member alone then fails.")]
    private static double EnergyOf(IHamiltonianSystem system, ReadOnlySpan<double> x, double t)
    {
        try
        {
            return system.Energy(x, t);
        }
        catch (Exception)
        {
            return double.NaN;
        }
    }

    private void Refuse(string? complaint)
    {
        if (job.FirstComplaint(complaint) is var (_, text))
        {
            throw new ArgumentException(text);
        }
    }
}
