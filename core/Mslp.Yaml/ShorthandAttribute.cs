namespace Mslp.Yaml;

/// <summary>Marks the key that gets the value when a section is written as a bare text or list, as in <c>history: a.csv</c>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShorthandAttribute : Attribute;
