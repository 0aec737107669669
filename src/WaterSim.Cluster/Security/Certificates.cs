using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Security;

/// <summary>Makes a cluster's private authority, its certificates and its HTTP token.</summary>
internal static class Certificates
{
    public const string Authority = "ca",
        Silo = "silo",
        Client = "client",
        Token = "token";

    public static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1"),
        ClientUse = new("1.3.6.1.5.5.7.3.2");

    /// <summary>
    /// Writes <c>authority/</c>, <c>silo/</c> and <c>client/</c>, so that each party can be given one folder and no
    /// more.
    /// </summary>
    /// <param name="hosts">Names and addresses by which browsers reach the dashboard.</param>
    public static void Create(string folder, IEnumerable<string> hosts, int days)
    {
        string[] parts = [Path.Combine(folder, "authority"), Path.Combine(folder, Silo), Path.Combine(folder, Client)];
        if (Array.Find(parts, Path.Exists) is { } existing)
            throw new InputException(
                new Location(existing),
                "Certificates exist here already.",
                "Name a new folder. Replacing these would lock out whoever uses them."
            );

        var names = new SubjectAlternativeNameBuilder();
        foreach (string host in hosts.Append("localhost").Append("127.0.0.1").Distinct())
        {
            if (IPAddress.TryParse(host, out var address))
                names.AddIpAddress(address);
            else if (
                Uri.CheckHostName(host.StartsWith("*.", StringComparison.Ordinal) ? host[2..] : host)
                == UriHostNameType.Dns
            )
                names.AddDnsName(host);
            else
                throw new InputException(
                    new Location("--host"),
                    $"\"{host}\" is not a host name or an address.",
                    "Write it as silo1.example.org."
                );
        }

        // Back-dated, in case a machine's clock is behind.
        (DateTimeOffset from, DateTimeOffset to) = (
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(days)
        );
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request(
            $"WaterSim authority {RandomNumberGenerator.GetHexString(8)}",
            authorityKey,
            isAuthority: true
        );
        using var authority = request.CreateSelfSigned(from, to);
        Save(parts[0], Authority, authority, authorityKey);

        // A silo both accepts and opens connections, so it needs both uses.
        Issue(parts[1], Silo, [ServerUse, ClientUse], names.Build());
        Issue(parts[2], Client, [ClientUse], null);
        WriteSecret(Path.Combine(parts[1], Token), RandomNumberGenerator.GetHexString(48, lowercase: true));

        void Issue(string part, string name, OidCollection uses, X509Extension? alternativeNames)
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var leaf = Request($"WaterSim {name}", key, isAuthority: false);
            leaf.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(uses, critical: false));
            leaf.CertificateExtensions.Add(
                X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
                    authority,
                    includeKeyIdentifier: true,
                    includeIssuerAndSerial: false
                )
            );
            if (alternativeNames is not null)
                leaf.CertificateExtensions.Add(alternativeNames);
            using var certificate = leaf.Create(authority, from, to, RandomNumberGenerator.GetBytes(16));
            Save(part, name, certificate, key);
            File.WriteAllText(Path.Combine(part, $"{Authority}.crt"), authority.ExportCertificatePem() + "\n");
        }
    }

    private static CertificateRequest Request(string name, ECDsa key, bool isAuthority)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(
            new X509BasicConstraintsExtension(isAuthority, hasPathLengthConstraint: isAuthority, 0, critical: true)
        );
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(
                isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature,
                critical: true
            )
        );
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static void Save(string folder, string name, X509Certificate2 certificate, ECDsa key)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, $"{name}.crt"), certificate.ExportCertificatePem() + "\n");
        WriteSecret(Path.Combine(folder, $"{name}.key"), key.ExportPkcs8PrivateKeyPem() + "\n");
    }

    private static void WriteSecret(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var writer = new StreamWriter(path, options);
        writer.Write(text);
    }
}
