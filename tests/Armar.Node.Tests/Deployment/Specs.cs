using System.Text.RegularExpressions;
using k8s.Models;

namespace Armar.Node.Tests.Deployment;

/// <summary>Reads a spec as Kubernetes would.</summary>
internal static class Specs
{
    public static bool Selects(this IDictionary<string, string> selector, V1ObjectMeta pod) =>
        !selector.Except(pod.Labels).Any();

    public static int Port(this V1Container container, string name) =>
        container.Ports.Single(port => port.Name == name).ContainerPort;

    public static int Cores(this V1Container container) =>
        (int)Math.Ceiling(container.Resources.Limits["cpu"].ToDecimal());

    /// <summary>The arguments, with each $(NAME) replaced.</summary>
    public static IEnumerable<string> ArgumentsWith(this V1Container container, Dictionary<string, string> variables) =>
        container.Args.Select(arg => Regex.Replace(arg, @"\$\((\w+)\)", name => variables[name.Groups[1].Value]));
}
