using System.Runtime.InteropServices;

namespace HJ.Mpi;

/// <summary>MPI.NET asks for Microsoft's library by name. MPICH has the same binary interface, so it can stand in.</summary>
internal static class NativeMpi
{
    private static readonly Lazy<bool> Found = new(Find);

    public static void Require()
    {
        if (!Found.Value)
        {
            throw new PlatformNotSupportedException(
                "MPI was not found. Install MPICH (on Debian: apt-get install mpich; on Windows: Microsoft MPI), or set HJ_MPI_LIBRARY to the path of its library. Open MPI does not work with MPI.NET.");
        }
    }

    private static bool Find()
    {
        string[] names = Environment.GetEnvironmentVariable("HJ_MPI_LIBRARY") is { Length: > 0 } chosen ? [chosen] : ["libmpich.so.12", "libmpich.dylib", "msmpi.dll"];
        nint library = names.Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0).FirstOrDefault(handle => handle != 0);
        if (library != 0)
        {
            NativeLibrary.SetDllImportResolver(typeof(MPI.Environment).Assembly, (name, _, _) => name.StartsWith("msmpi", StringComparison.Ordinal) ? library : 0);
        }

        return library != 0;
    }
}
