namespace HJ;

/// <summary>A state of a run.</summary>
/// <param name="Time">Its time.</param>
/// <param name="State">Its coordinates, in an array of its own.</param>
/// <param name="Event">The event that it is a crossing of, or null.</param>
public readonly record struct Sample(double Time, double[] State, RunEvent? Event = null);
