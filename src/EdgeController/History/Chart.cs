using System.Net;
using System.Text;

namespace EdgeController.History;

/// <param name="Colour">The name of a colour in the report's style sheet.</param>
internal sealed record Line(string Name, string Colour, IReadOnlyList<double> Values);

/// <summary>A line chart as inline SVG, so that a report needs no script and no network.</summary>
internal static class Chart
{
    private const int Width = 860, Left = 52, Right = 12, Top = 10, Bottom = 24;

    /// <param name="labels">Texts under the chart, by the index of the value that each stands at.</param>
    public static string Html(
        string title, IReadOnlyList<Line> lines, IEnumerable<(int Index, string Text)> labels, int height = 240)
    {
        double[] all = [0, .. lines.SelectMany(line => line.Values)];
        double tick = Tick(Math.Max(all.Max() - all.Min(), 1e-3));
        int lowest = (int)Math.Floor((all.Min() / tick) + 1e-6);
        int highest = Math.Max(lowest + 1, (int)Math.Ceiling((all.Max() / tick) - 1e-6));
        double X(int index) => Left + ((Width - Left - Right) * (double)index / Math.Max(1, lines[0].Values.Count - 1));
        double Y(double value) => Top + ((height - Top - Bottom) * (highest - (value / tick)) / (highest - lowest));

        var html = new StringBuilder($"<figure><figcaption>{WebUtility.HtmlEncode(title)}</figcaption>");
        html.Append($"""<svg viewBox="0 0 {Width} {height}" role="img" aria-label="{WebUtility.HtmlEncode(title)}">""");
        for (int step = lowest; step <= highest; step++)
        {
            double y = Y(step * tick);
            string style = step == 0 ? "zero" : "rule";
            html.Append($"""<line class="{style}" x1="{Left}" x2="{Width - Right}" y1="{y:0.#}" y2="{y:0.#}"/>""");
            html.Append($"""<text x="{Left - 6}" y="{y + 4:0.#}" text-anchor="end">{step * tick:0.####}</text>""");
        }

        foreach ((int index, string text) in labels)
        {
            html.Append(
                $"""<line class="rule" x1="{X(index):0.#}" x2="{X(index):0.#}" y1="{Top}" y2="{height - Bottom + 14}"/>""");
            html.Append($"""<text x="{X(index) + 4:0.#}" y="{height - 8}">{WebUtility.HtmlEncode(text)}</text>""");
        }

        foreach (Line line in lines)
        {
            string points = string.Join(' ', line.Values.Select((value, index) => $"{X(index):0.#},{Y(value):0.#}"));
            html.Append($"""<polyline style="stroke:var(--{line.Colour})" points="{points}"/>""");
        }

        IEnumerable<string> legend = lines.Select(
            line => $"""<span><i style="background:var(--{line.Colour})"></i>{line.Name}</span>""");
        return html.Append($"""</svg><p class="legend">{(lines.Count > 1 ? string.Concat(legend) : "")}</p></figure>""")
            .ToString();
    }

    // 1, 2 or 5 times a power of ten, for at most six ticks.
    private static double Tick(double range)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(range / 6)));
        return power * ((int[])[1, 2, 5, 10]).First(factor => range / (factor * power) <= 6 || factor == 10);
    }
}
