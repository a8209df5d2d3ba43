using System.Reflection;
using System.Xml.Linq;
using EdgeController.Testing;

namespace EdgeController.Tests;

public class ArchitectureTests
{
    /// <summary>Top first. A project may reference only those of a lower layer.</summary>
    private static readonly string[][] Layers =
    [
        ["EdgeController"],
        ["EdgeController.Simulation"],
        ["EdgeController.Studies", "EdgeController.Community", "EdgeController.Devices", "EdgeController.Forecasting"],
        ["EdgeController.Control"],
        ["EdgeController.Planning", "EdgeController.Mqtt"],
        ["EdgeController.Files"],
    ];

    [Fact]
    public void ProjectReferences_PointDown()
    {
        int LayerOf(string path) => Array.FindIndex(Layers, layer => layer.Contains(Path.GetFileNameWithoutExtension(path)));

        Assert.All(Directory.GetFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories), project =>
        {
            Assert.True(LayerOf(project) >= 0, "Give the new project a layer.");
            Assert.All(XDocument.Load(project).Descendants("ProjectReference"), reference =>
                Assert.True(LayerOf(reference.Attribute("Include").Value) > LayerOf(project), reference.ToString()));
        });
    }

    [Fact]
    public void OnlyThePlanner_IsPublic()
    {
        IEnumerable<string> assemblies = Layers.Skip(1).SelectMany(layer => layer).Except(["EdgeController.Planning"])
            .Append("edge-controller");

        Assert.DoesNotContain(assemblies.SelectMany(name => Assembly.Load(name).GetExportedTypes()), type =>
            type.Name != "Program");
    }
}
