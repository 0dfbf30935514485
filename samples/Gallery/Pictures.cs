namespace HJ.Gallery;

/// <summary>Saves plots into one folder.</summary>
internal sealed class Pictures(string folder)
{
    private const int Width = 640, Height = 480;

    /// <summary>Several plots go side by side, with one legend.</summary>
    public void Save(string name, params Plot[] plots)
    {
        var picture = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        picture.RemovePlot(picture.GetPlot(0));
        foreach (Plot plot in plots)
        {
            picture.AddPlot(plot);
            if (plot != plots[^1])
            {
                plot.Axes.GetPanels().OfType<ScottPlot.Panels.LegendPanel>().ToList().ForEach(plot.Axes.Remove);
                plot.HideLegend();
            }
        }

        string path = Path.Combine(folder, name + ".png");
        picture.SavePng(path, plots.Length == 1 ? Width + 160 : Width * Math.Min(plots.Length, 2), plots.Length > 2 ? 340 : Height);
        Console.WriteLine($"  {path}");
    }
}
