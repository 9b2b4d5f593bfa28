using System.Text;

namespace Mslp;

/// <summary>Decodes the bytes that UTF-8 refuses as Windows-1252.</summary>
internal sealed class WesternFallback : DecoderFallback
{
    /// <summary>Whether it has met any such byte.</summary>
    public bool WasUsed { get; private set; }

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(this);

    private sealed class Letters(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            owner.WasUsed = true;
            (text, next) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious()
        {
            var moves = next > 0;
            next -= moves ? 1 : 0;
            return moves;
        }
    }
}
