using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Mslp.Estimation.Catalogue;

/// <summary>What an assembly's metadata says. Reading it loads and runs nothing, so unused plugins cost almost no time.</summary>
/// <param name="PluginNames">The name in each <see cref="PluginAttribute"/>.</param>
internal sealed record PluginManifest(string File, ImmutableArray<string> PluginNames, ImmutableArray<AssemblyName> References)
{
    /// <summary>Whether it refers to <see cref="INetworkReader"/> or to what a reader returns.</summary>
    public bool NamesReaderContract { get; init; }

    /// <exception cref="BadImageFormatException">The file is not a whole .NET assembly.</exception>
    public static PluginManifest Read(string file)
    {
        using var stream = System.IO.File.OpenRead(file);
        using var image = new PEReader(stream);
        if (!image.HasMetadata
            || image.PEHeaders.SectionHeaders.Any(part => (long)part.PointerToRawData + part.SizeOfRawData > stream.Length))
        {
            throw new BadImageFormatException(null, file);
        }

        var metadata = image.GetMetadataReader();
        var references = ImmutableArray.CreateBuilder<AssemblyName>();
        foreach (var handle in metadata.AssemblyReferences)
        {
            var reference = metadata.GetAssemblyReference(handle);
            references.Add(new AssemblyName { Name = metadata.GetString(reference.Name), Version = reference.Version });
        }

        var names = ImmutableArray.CreateBuilder<string>();
        foreach (var handle in metadata.CustomAttributes)
        {
            var attribute = metadata.GetCustomAttribute(handle);
            if (attribute.Parent.Kind == HandleKind.TypeDefinition && IsPluginAttribute(metadata, attribute))
            {
                // ECMA-335 II.23.3: two bytes of prolog, then the constructor's arguments.
                var arguments = metadata.GetBlobReader(attribute.Value);
                arguments.ReadUInt16();
                names.Add(arguments.ReadSerializedString() ?? "");
            }
        }

        return new PluginManifest(file, names.ToImmutable(), references.ToImmutable())
        {
            NamesReaderContract = metadata.TypeReferences.Select(type => metadata.GetTypeReference(type).Name).Any(name =>
                metadata.StringComparer.Equals(name, nameof(INetworkReader))
                    || metadata.StringComparer.Equals(name, nameof(NetworkReading))),
        };
    }

    private static bool IsPluginAttribute(MetadataReader metadata, CustomAttribute attribute)
    {
        if (attribute.Constructor.Kind != HandleKind.MemberReference)
        {
            return false;
        }

        var owner = metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent;
        if (owner.Kind != HandleKind.TypeReference)
        {
            return false;
        }

        var type = metadata.GetTypeReference((TypeReferenceHandle)owner);
        return metadata.StringComparer.Equals(type.Name, nameof(PluginAttribute))
            && metadata.StringComparer.Equals(type.Namespace, nameof(Mslp));
    }
}
