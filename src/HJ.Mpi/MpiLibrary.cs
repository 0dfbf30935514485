using System.Runtime.InteropServices;

namespace HJ.Mpi;

/// <summary>
/// The few functions of MPI that a cluster needs, on bytes and among all ranks. A handle is a small number in MPICH and
/// Microsoft MPI and an address in Open MPI, and is passed in a register either way.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private const int MpichWorld = 0x44000000, MpichByte = 0x4c00010d, ThreadFunneled = 1, Tag = 0;

    // More than the status of a message takes in any of them.
    private const int StatusWords = 16;

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"], Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpich.dylib", "msmpi.dll"];

    private readonly nint library, world, bytes;

    private MpiLibrary(nint library)
    {
        this.library = library;
        bool isOpenMpi = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint address);
        (world, bytes) = isOpenMpi ? (address, Export("ompi_mpi_byte")) : (MpichWorld, MpichByte);
    }

    /// <summary>The number of ranks that the launcher says it has started, if it says.</summary>
    public static int? Launched => int.TryParse(Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") ?? Environment.GetEnvironmentVariable("PMI_SIZE"), out int size) ? size : null;

    public int Rank => Ask("MPI_Comm_rank");

    public int Size => Ask("MPI_Comm_size");

    /// <summary>Loads the library that HJ_MPI_LIBRARY names, or else the one whose launcher has started this process.</summary>
    public static MpiLibrary Load()
    {
        bool isOfOpenMpi = Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null || Environment.GetEnvironmentVariable("PMIX_RANK") is not null;
        string[] names = Environment.GetEnvironmentVariable("HJ_MPI_LIBRARY") is { Length: > 0 } chosen ? [chosen] : isOfOpenMpi ? [.. OpenMpi, .. Mpich] : [.. Mpich, .. OpenMpi];
        nint library = names.Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0).FirstOrDefault(handle => handle != 0);
        return library != 0 ? new(library) : throw new PlatformNotSupportedException(
            "MPI was not found. Install MPICH or Open MPI (on Debian: apt-get install mpich, or openmpi-bin; on Windows: Microsoft MPI), or set HJ_MPI_LIBRARY to the path of its library.");
    }

    public void Start()
    {
        int provided;
        Check(((delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread"))(null, null, ThreadFunneled, &provided));
    }

    public void Finish() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    /// <summary>Ends all ranks with an exit code.</summary>
    public void Abort(int code) => _ = ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(world, code);

    public void Broadcast<T>(T[] values, int root)
        where T : unmanaged
    {
        var broadcast = (delegate* unmanaged<void*, int, nint, int, nint, int>)Export("MPI_Bcast");
        fixed (T* first = values)
        {
            // A count is an int.
            for (long done = 0, length = (long)values.Length * sizeof(T); done < length; done += 1 << 30)
            {
                Check(broadcast((byte*)first + done, (int)Math.Min(length - done, 1 << 30), bytes, root, world));
            }
        }
    }

    /// <summary>The number of each rank.</summary>
    public int[] Gather(int own)
    {
        int[] all = new int[Size];
        fixed (int* first = all)
        {
            Check(((delegate* unmanaged<void*, int, nint, void*, int, nint, nint, int>)Export("MPI_Allgather"))(&own, sizeof(int), bytes, first, sizeof(int), bytes, world));
        }

        return all;
    }

    public void Send(long value, int rank) => Check(((delegate* unmanaged<void*, int, nint, int, int, nint, int>)Export("MPI_Send"))(&value, sizeof(long), bytes, rank, Tag, world));

    public long Receive(int rank)
    {
        long value;
        long* status = stackalloc long[StatusWords];
        Check(((delegate* unmanaged<void*, int, nint, int, int, nint, void*, int>)Export("MPI_Recv"))(&value, sizeof(long), bytes, rank, Tag, world, status));
        return value;
    }

    public bool HasMessageFrom(int rank)
    {
        int isThere;
        long* status = stackalloc long[StatusWords];
        Check(((delegate* unmanaged<int, int, nint, int*, void*, int>)Export("MPI_Iprobe"))(rank, Tag, world, &isThere, status));
        return isThere != 0;
    }

    private static void Check(int result)
    {
        if (result != 0)
        {
            throw new InvalidOperationException($"MPI failed with the code {result}.");
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(library, name);

    private int Ask(string function)
    {
        int answer;
        Check(((delegate* unmanaged<nint, int*, int>)Export(function))(world, &answer));
        return answer;
    }
}
