namespace Mslp.Cli;

/// <summary>Shows the share of a task that is done: in place on a terminal, and in a log as a line for each quarter.</summary>
internal sealed class ProgressBar(TextWriter messages, string task, bool isTerminal) : IDisposable
{
    private const int Cells = 30;

    private readonly Lock gate = new();
    private int shown = -1;
    private bool isLineOpen;

    /// <summary>Any thread may call it. The bar never goes back.</summary>
    public void Report(double share)
    {
        var percent = (int)(100 * Math.Clamp(share, 0, 1));
        percent -= isTerminal ? 0 : percent % 25;
        lock (gate)
        {
            if (percent > shown)
            {
                var bar = $"{task} [{new string('#', Cells * percent / 100).PadRight(Cells, '-')}] {percent,3}%";
                messages.Write(isTerminal ? $"\r{bar}" : bar + messages.NewLine);
                (shown, isLineOpen) = (percent, isTerminal);
            }
        }
    }

    /// <summary>Lets another message start on a line of its own.</summary>
    public void EndLine()
    {
        lock (gate)
        {
            messages.Write(isLineOpen ? messages.NewLine : "");
            isLineOpen = false;
        }
    }

    public void Dispose() => EndLine();
}
