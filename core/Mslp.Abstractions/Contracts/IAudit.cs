namespace Mslp;

/// <summary>The <c>audit</c> contract: where the records are wrong.</summary>
public interface IAudit : IPlugin;
