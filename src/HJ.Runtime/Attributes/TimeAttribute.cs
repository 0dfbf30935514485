namespace HJ;

/// <summary>Marks the parameter that is the time. It is no part of the state.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class TimeAttribute : Attribute;
