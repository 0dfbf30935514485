using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace HJ.Benchmarks.Peers;

/// <summary>A program in C++ that times itself, and answers each line with a line of numbers.</summary>
internal sealed class PeerProcess(Process process) : IDisposable
{
    /// <summary>Builds Peers/name.cpp and starts it. If that fails, it gives the advice and returns null.</summary>
    public static PeerProcess? Start(string name, string[] flags, string advice)
    {
        string program = Path.Combine(AppContext.BaseDirectory, name), source = Path.Combine(AppContext.BaseDirectory, "Peers", name + ".cpp");
        try
        {
            using Process compiler = Process.Start("g++", ["-w", "-Wfatal-errors", source, "-o", program, .. flags]);
            compiler.WaitForExit();
            if (compiler.ExitCode == 0)
            {
                return new(Process.Start(new ProcessStartInfo(program) { RedirectStandardInput = true, RedirectStandardOutput = true })!);
            }
        }
        catch (Win32Exception)
        {
            // There is no g++; the advice covers it.
        }

        Console.Error.WriteLine(advice);
        return null;
    }

    public double[] Ask(string request)
    {
        process.StandardInput.WriteLine(request);
        return [.. process.StandardOutput.ReadLine()!.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }
}
