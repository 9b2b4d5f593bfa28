namespace Mslp.Plugins.Audit;

[Plugin("none", "Takes the records to be right.")]
internal sealed class NoAudit : IAudit;
