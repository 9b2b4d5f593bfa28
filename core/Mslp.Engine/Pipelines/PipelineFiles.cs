using Mslp.Estimation;
using Mslp.Yaml;

namespace Mslp.Engine.Pipelines;

/// <summary>Finds a pipeline's file, and those that it extends.</summary>
internal static class PipelineFiles
{
    public const string Extends = "extends";

    private const int LongestChain = 32;

    public static string ShippedFolder => Path.Combine(AppContext.BaseDirectory, "config");

    public static IEnumerable<string> ShippedNames => Directory.Exists(ShippedFolder)
        ? Directory.GetFiles(ShippedFolder, "*.yaml").Select(file => Path.GetFileNameWithoutExtension(file)).Order(StringComparer.Ordinal)
        : [];

    /// <summary>The documents of a pipeline, the one that extends nothing first, and those of its files that are not shipped.</summary>
    public static (List<YamlMap> Documents, List<string> OwnFiles) Load(string nameOrFile, string? confineTo)
    {
        var (documents, seen) = (new List<YamlMap>(), new List<string>());
        for (var wanted = new YamlScalar(new YamlPlace(null, null, confineTo), nameOrFile); wanted is not null;)
        {
            var file = Find(wanted, confineTo);
            if (seen.Contains(file) || seen.Count == LongestChain)
            {
                var circle = string.Join(" extends ", seen.Append(file).Select(Path.GetFileName));
                throw new BadInputException([wanted.Place.Fault($"pipelines extend each other in a circle: {circle}.")]);
            }

            seen.Add(file);
            var document = YamlLoader.Load(file, Shown(file, confineTo)) switch
            {
                YamlMap map => map,
                YamlScalar { IsNull: true } empty => new YamlMap(empty.Place, []),
                var other =>
                    throw new BadInputException([other.Place.Fault("a pipeline is made of sections such as \"input: { use: profile }\".")]),
            };
            documents.Insert(0, document.Without(Extends));
            wanted = document.Find(Extends) switch
            {
                null or YamlScalar { IsNull: true } => null,
                YamlScalar parent => parent,
                var other =>
                    throw new BadInputException([other.Place.Fault($"extends is {other.Describe()}, but must be one name or file.")]),
            };
        }

        return (documents, seen.FindAll(file => Path.GetDirectoryName(file) != ShippedFolder));
    }

    private static string Find(YamlScalar wanted, string? confineTo)
    {
        var shipped = ShippedNames.ToList();
        if (shipped.Contains(wanted.Text))
        {
            return Path.Combine(ShippedFolder, wanted.Text + ".yaml");
        }

        if (wanted.Text != "" && !wanted.Text.Contains('\0', StringComparison.Ordinal))
        {
            var path = Path.GetFullPath(wanted.Text.Replace('\\', '/'), Path.GetFullPath(wanted.Place.Folder ?? "."));
            var file = File.Exists(path) ? path : path + ".yaml";
            if (confineTo is not null && !Confinement.Holds(confineTo, file))
            {
                throw new BadInputException([wanted.Place.Fault($"the pipeline {Quoted.Text(wanted.Text)} is outside the case's folder.")]);
            }

            if (File.Exists(file))
            {
                return file;
            }
        }

        var hint = NearestName.Hint(Path.GetFileNameWithoutExtension(wanted.Text), shipped);
        throw new BadInputException(
            [wanted.Place.Fault(
                $"{Quoted.Text(wanted.Text)} is neither a file nor a shipped pipeline ({string.Join(", ", shipped)}).{hint}")]);
    }

    private static string Shown(string file, string? confineTo)
    {
        var relative = Path.GetRelativePath(confineTo ?? ".", file);
        return relative.StartsWith("..", StringComparison.Ordinal) ? file : relative;
    }
}
