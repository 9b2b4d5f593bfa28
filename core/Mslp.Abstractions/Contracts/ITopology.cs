namespace Mslp;

/// <summary>The <c>topology</c> contract: what is open, closed or tapped at a step.</summary>
public interface ITopology : IPlugin;
