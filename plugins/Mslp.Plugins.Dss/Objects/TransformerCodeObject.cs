using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>xfmrcode</c>: a type of transformer.</summary>
internal sealed class TransformerCodeObject(Definition definition) : DssObject(definition)
{
    public const string Properties = """
        phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps xhl xht xlt xscarray thermal n m flrise hsrise %loadloss
        %noloadloss normhkva emerghkva maxtap mintap numtaps %imag ppm_antifloat %rs x12 x13 x23 rdcohms seasons ratings
        """;

    public TransformerValues Values { get; } = new();

    public override void Set(DssValue value)
    {
        if (value.Property == "like")
        {
            Values.CopyFrom(Like<TransformerCodeObject>(value).Values, isWhole: false);
        }
        else
        {
            Values.Set(value, warn: null);
        }
    }

    public override void EndEdit() => Values.EndEdit();
}
