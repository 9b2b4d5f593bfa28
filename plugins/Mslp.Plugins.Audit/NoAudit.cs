namespace Mslp.Plugins.Audit;

[Plugin("none", "Takes the records to be right.")]
internal sealed class NoAudit : IAudit
{
    public AuditResult Audit(AuditRequest request) => new();
}
