// The instruction set is fixed when a process starts, so EnsembleTests runs this in processes of its own.
HJ.Tests.Integration.EnsembleTests.CheckEveryScheme();
HJ.Tests.Adaptive.MemberTests.AMemberHasTheSameBitsInAnyCompany();
Console.WriteLine($"512 bits: {System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated}; any vectors: {System.Numerics.Vector.IsHardwareAccelerated}");
