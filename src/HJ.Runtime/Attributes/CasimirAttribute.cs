namespace HJ;

/// <summary>
/// Declares a function of the state that commutes with every other. The build checks it against the bracket, and
/// it is reported with the built-in Casimirs. It takes the energy's parameters, or the state as one span of double.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CasimirAttribute : Attribute;
