using System.Text;

namespace HJ.Tests.Analysis;

public class CsvTests
{
    private const string Clean = "t,q,p\n0,1,-0.25\n0.5,1234.5,1E-07\n1,0.125,3\n";

    [Theory]
    [InlineData("t;q;p\r\n0;1;-0,25\r\n0,5;1234,5;1E-07\r\n1;0,125;3\r\n")]
    [InlineData("t;q;p\n0;1;-0.25\n0.5;1234.5;1e-7\n1;0.125;3")]
    [InlineData("t\tq\tp\r0\t1\t-0,25\r0,5\t1.234,5\t1,0E-07\r1\t0,125\t3\r\u001A")]
    [InlineData("sep=|\nt|q|p\n0|1|−0.25\n0.5|1,234.5|1D-07\n1|0.125|3\n")]
    [InlineData("Pendulum, run 3; time, in seconds\n\n\"Saved, by me\",,\n,,\nTime,q,p\n0,1,-0.25\n\n0.5,1234.5,1E-07\n , ,\n1,0.125,3\n\n")]
    [InlineData("# made by savetxt\n# t q p\n0.000e+00 1.0e+00   -2.5e-01\n# a remark\n 5.0e-01\t1.2345e+03 1e-07\n1 0.125 3\n")]
    [InlineData("# t,q,p\n0,1,-0.25\n0.5,1234.5,1E-07\n1,0.125,3\n")]
    [InlineData(",t,q,p\n0,0,1,-0.25\n1,0.5,1234.5,1E-07\n2,1,0.125,3\n")]
    [InlineData("Unnamed: 0,index,t,q,p\n0,10,0,1,-0.25\n1,20,0.5,1234.5,1E-07\n2,30,1,0.125,3\n")]
    [InlineData("\"t\",\"q\",\"p\"\n\"1\",0,1,-0.25\n\"2\",0.5,1234.5,1e-07\n\"3\",1,0.125,3\n")]
    [InlineData("t,q,p,\n0,1,-0.25,\n0.5,1234.5,1E-07,\n1,0.125,3\n")]
    [InlineData("t,q,p\n0,1,-0.25,\n0.5,1234.5,1E-07,,\n1,0.125,3,\n")]
    [InlineData("q,p,TIME (s)\n1,-0.25,0\n1234.5,1E-07,0.5\n0.125,3,1\n")]
    [InlineData("run,t,q,note,p,saved\nA,0,1,\"start, at \"\"rest\"\"\",-0.25,2026-01-02\nA,0.5,1234.5,\"two\nlines\",1E-07,2026-01-02\nA,1,0.125,,3,2026-01-03\n")]
    [InlineData("\uFEFF\"t\", \"q\" , \"p\"\n\"0\",\"1\",\"-0,25\"\n\"0,5\",\"1 234,5\",\"1E-07\"\n\"1\",\"0,125\",\"3\"\n")]
    [InlineData("t,q,p\ns,m,kg m/s\n0,1,-0.25\n0.5,1234.5,1E-07\n1,0.125,3\n")]
    [InlineData(",,,\n,t,q,p\n,0,1,-0.25\n,0.5,1234.5,1E-07\n,1,0.125,3\n")]
    public void AFileAsPeopleSaveItReadsAsTheCleanOne(string text) => Assert.Equal(Clean, Written(Read(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void SoDoesEveryEncoding(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        WithFile([.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes("Pendule à ressort\n" + Clean)], path => Assert.Equal(Clean, Written(Csv.Load(path))));
    }

    [Fact]
    public void ANameInAnUnknownCodePageIsNotGuessed() => WithFile(Encoding.Latin1.GetBytes("t,µ\n0,1\n"), path =>
    {
        Assert.Contains("CsvReadOptions.Encoding", Assert.Throws<FormatException>(() => Csv.Load(path)).Message, StringComparison.Ordinal);
        Assert.Equal(["µ"], Csv.Load(path, new() { Encoding = Encoding.Latin1 }).Coordinates);
    });

    [Theory]
    [InlineData("", "empty")]
    [InlineData("0,1,2", "Line 1: no header")]
    [InlineData("x,q,p\n0,1,2", "TimeColumn")]
    [InlineData("Time,q,t\n0,1,2", "may be Time or t")]
    [InlineData("t,q,p\r\n\r\n0,1", "Line 3: it has 2 fields")]
    [InlineData("t,q\n0,5,1,5\n1,5,2,5", "Decimal commas")]
    [InlineData("t,q,p\n0,1,NaN", "p is 'NaN'")]
    [InlineData("t,q,p\n0,1,oops", "p is 'oops'")]
    [InlineData("t,q,p\nzero,1,2\n1,2,3", "Line 2: t is 'zero'")]
    [InlineData("t,q,p\n0,1,#N/A\n1,2,#N/A", "Line 2: p is '#N/A'")]
    [InlineData("t,q,p\n0,1,2 m\n1,2,3 m", "p is '2 m'")]
    [InlineData("t,q,p\n0,1,2\n1,,3", "Line 3: q is ''")]
    [InlineData("t,q,p\n0,1,2\nTotal,1,2", "Line 3")]
    [InlineData("t;q\n0;1.234\n1;2.345", "DecimalMark")]
    [InlineData("t;q\n0,5;1.234", "DecimalMark")]
    [InlineData("t;q\n0,5;1.5", "decimal comma")]
    [InlineData("t,,p\n0,1,2\n1,5,3", "column 2 holds numbers, but has no name")]
    [InlineData("t,q\n0,1\n1,\"2\n2,3", "Line 3: a quote")]
    [InlineData("PK\u0003\u0004xl/workbook", "workbook")]
    public void WhatIsWrongOrUnclearIsNamed(string text, string message) => Assert.Contains(message, Assert.Throws<FormatException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void OptionsSettleWhatIsUnclear()
    {
        Trajectory run = Csv.Read(new StringReader("a;b;s\n1.234;x;0\n7;8;1"), new() { DecimalMark = ',', TimeColumn = "s", Columns = ["a"] });
        Assert.Equal("t,a\n0,1234\n1,7\n", Written(run));
    }

    [Theory]
    [InlineData("time,index,Unnamed: 0,t,T")]
    [InlineData("a;time,b\tt,c d,1,#x")]
    [InlineData("'=kept,=1+1,q,q,|")]
    public void AnyNamesThatTheFirstReleaseWroteAreCoordinates(string names)
    {
        Trajectory run = Read($"t,{names}\n0,0,0,0,1.234,5E-324\n1,1,1,1,-0,2\n2,2,2,2,1,3\n");
        Assert.Equal(names.Split(','), run.Coordinates);
        Assert.Equal([0, 0, 0, 1.234, 5e-324], run[0].State);
        Assert.Equal(names.Split(','), Read($"t,{names}\n").Coordinates);
    }

    [Theory]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("@SUM(A1)", "\"'@SUM(A1)\"")]
    [InlineData("-x", "\"'-x\"")]
    [InlineData("a;+b", "\"a;'+b\"")]
    [InlineData("'=a;=b", "\"''=a;'=b\"")]
    [InlineData("'=a", "'=a")]
    [InlineData("q[1].X", "q[1].X")]
    public void AFormulaStaysText(string name, string written)
    {
        using var text = new StringWriter();
        new Sample[] { new(0, [-1]) }.WriteCsv(text, [name]);
        Assert.Equal($"t,{written}\n0,-1\n", text.ToString());
        Assert.Equal([name], Read(text.ToString()).Coordinates);
        Assert.Equal(text.ToString(), Written(Read($"t,{name}\n0,-1\n")));
    }

    [Fact]
    public void ANameWithACommaSurvivesBeingSavedAgain() => Assert.Equal(["=a,\"b\""], Read(Written(Read("t;=a,\"b\"\n0;1\n"))).Coordinates);

    [Fact]
    public void ColumnsAreMatchedToASystemByName()
    {
        var spring = new Spring(4);
        Trajectory swapped = Read("t,P,extra,q\n0,0,7,1\n1,2,7,0\n");
        Assert.All(new[] { swapped, swapped.Where(_ => true) }, samples => Assert.Equal(new("Energy", 2, 0, 0), spring.MeasureDrift(samples)[0]));
        Assert.Equal([0, 2], swapped.ArrangedFor(spring).End.State);

        // Names of the user's own stand for the coordinates in their order, unless one of them says otherwise.
        Trajectory renamed = Read("t,position,momentum\n0,1,0\n1,0,2\n");
        Assert.Equal(0, spring.MeasureDrift(renamed)[0].Largest);
        Assert.Throws<ArgumentException>(() => renamed.ArrangedFor(spring));
        Assert.Contains("each of q,", Assert.Throws<ArgumentException>(() => spring.MeasureDrift(Read("t,p,x\n0,0,1\n"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ALineWithoutEndIsRefusedAtItsLimit()
    {
        using var endless = new Endless("t,q\n0,1\n", "1");
        Assert.Contains("Line 3: it is longer than 16,777,216", Assert.Throws<FormatException>(() => Csv.Read(endless)).Message, StringComparison.Ordinal);
        Assert.InRange(endless.Given, 0, (1 << 24) + 10_000);
    }

    [Fact]
    public void AFileWithoutEndIsAStream()
    {
        using var endless = new Endless("time;q\n", "1;2,5\n");
        using var samples = new TrajectoryReader(endless);
        Assert.Equal(2500, samples.Take(1000).Sum(sample => sample["q"]));
        Assert.InRange(endless.Given, 0, 20_000);
    }

    [Fact]
    public void ACancelledLoadKeepsWhatItHad() => WithFile(Encoding.UTF8.GetBytes("t,q\n" + string.Concat(Enumerable.Repeat("1,2\n", 50_000))), path =>
    {
        using var source = new CancellationTokenSource();
        var options = new CsvReadOptions { Cancellation = source.Token, Progress = new Recorder(done => (done > 0.5 ? source : null)?.Cancel()) };
        Assert.InRange(Assert.Throws<RunCanceledException>(() => Csv.Load(path, options)).Trajectory.Count, 20_000, 30_000);
    });

    private static Trajectory Read(string text) => Csv.Read(new StringReader(text));

    private static string Written(Trajectory run)
    {
        using var text = new StringWriter();
        run.WriteCsv(text);
        return text.ToString();
    }

    private static void WithFile(byte[] bytes, Action<string> use)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, bytes);
            use(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private sealed class Endless(string start, string repeated) : TextReader
    {
        public int Given { get; private set; }

        public override int Read() => Given++ < start.Length ? start[Given - 1] : repeated[(Given - 1 - start.Length) % repeated.Length];
    }
}
