namespace Mslp.Estimation.Catalogue;

/// <summary>Says why a plugin folder cannot be used. It never leaves the catalogue.</summary>
internal sealed class BrokenPluginException(string cause) : Exception(cause);
