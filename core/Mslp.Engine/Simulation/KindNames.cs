using System.Text.Json;

namespace Mslp.Engine.Simulation;

/// <summary>The names of kinds in options and in answer files, such as <c>phase-lost</c>.</summary>
internal static class KindNames
{
    public static string Of(Enum kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    public static string[] All<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(kind => Of(kind))];

    public static T Parse<T>(string name, string option)
        where T : struct, Enum => Array.IndexOf(All<T>(), name) is >= 0 and var index
            ? Enum.GetValues<T>()[index]
            : throw new BadInputException(
                $"{option} is {Quoted.Text(name)}, but must be one of {string.Join(", ", All<T>())}.{NearestName.Hint(name, All<T>())}");
}
