// usage: prune.cs FOLDER. Deletes from a published program the assemblies that nothing in it refers to, and the debugging tools.
// Assemblies stay whole. Trimming inside them would ship other code than the tests have run.
#:property PublishAot=false

using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

// These are loaded by name.
string[] roots =
    ["edge-controller", "System.Private.CoreLib", "System.Diagnostics.StackTrace", "mscorlib", "SQLitePCLRaw.batteries_v2"];
string[] tools =
    ["createdump", "libmscordaccore.so", "libmscordbi.so", "libcoreclrtraceptprovider.so", "libclrgc.so", "libclrgcexp.so"];

string folder = args[0];
Dictionary<string, Library> libraries =
    Directory.GetFiles(folder, "*.dll").ToDictionary(path => Path.GetFileNameWithoutExtension(path), Library.Read);
HashSet<string> used = [];
Array.ForEach(roots, root => Use(new TypeUse(root, "")));

foreach (string file in libraries.Keys.Except(used).Select(name => $"{name}.dll").Concat(tools))
{
    File.Delete(Path.Combine(folder, file));
}

// It follows types, not assemblies: a facade such as netstandard refers to everything, and forwards only what is asked of it.
void Use(TypeUse type)
{
    if (!libraries.TryGetValue(type.Assembly, out Library? library))
    {
        return;
    }

    if (used.Add(type.Assembly))
    {
        library.Uses.ForEach(Use);
    }

    if (library.Forwards.TryGetValue(type.Name, out string? home))
    {
        Use(type with { Assembly = home });
    }
}

internal sealed record TypeUse(string Assembly, string Name);

internal sealed record Library(List<TypeUse> Uses, Dictionary<string, string> Forwards)
{
    public static Library Read(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        MetadataReader reader = file.GetMetadataReader();
        TypeUse Named(EntityHandle assembly, StringHandle space, StringHandle name) => new(
            reader.GetString(reader.GetAssemblyReference((AssemblyReferenceHandle)assembly).Name),
            $"{reader.GetString(space)}.{reader.GetString(name)}");

        IEnumerable<TypeUse> uses = reader.TypeReferences.Select(reader.GetTypeReference)
            .Where(type => type.ResolutionScope.Kind == HandleKind.AssemblyReference)
            .Select(type => Named(type.ResolutionScope, type.Namespace, type.Name));
        IEnumerable<TypeUse> forwards = reader.ExportedTypes.Select(reader.GetExportedType)
            .Where(type => type.Implementation.Kind == HandleKind.AssemblyReference)
            .Select(type => Named(type.Implementation, type.Namespace, type.Name));
        return new Library([.. uses], forwards.ToDictionary(type => type.Name, type => type.Assembly));
    }
}
