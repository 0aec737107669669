using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Security;

/// <summary>Makes a cluster's private certificate authority, its certificates and its HTTP token.</summary>
internal static class Certificates
{
    // Each role names a folder, and the .crt and .key files in it.
    public const string Silo = "silo";
    public const string Client = "client";

    public const string AuthorityFolder = "authority";
    public const string Authority = "ca";
    public const string Token = "token";

    public static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1");
    public static readonly Oid ClientUse = new("1.3.6.1.5.5.7.3.2");

    private const int TokenLength = 48;
    private const int SerialNumberBytes = 16;

    /// <summary>
    /// Writes <c>authority/</c>, <c>silo/</c> and <c>client/</c>, so that each party can be given one folder and no
    /// more.
    /// </summary>
    /// <param name="hosts">Names and addresses by which browsers reach the dashboard.</param>
    public static void Create(string folder, IEnumerable<string> hosts, int days)
    {
        RequireUnused(folder);
        var hostNames = AlternativeNames([.. hosts, "localhost", "127.0.0.1"]);

        // Back-dated, in case a machine's clock is behind.
        var now = DateTimeOffset.UtcNow;
        using var key = NewKey();
        var request = Request($"WaterSim authority {RandomNumberGenerator.GetHexString(8)}", key, isAuthority: true);
        using var authority = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(days));
        Save(Path.Combine(folder, AuthorityFolder), Authority, authority, key);

        // A silo both accepts and opens connections, so it needs both uses.
        Issue(authority, folder, Silo, [ServerUse, ClientUse], hostNames);
        Issue(authority, folder, Client, [ClientUse], hostNames: null);
        WriteSecret(
            Path.Combine(folder, Silo, Token),
            RandomNumberGenerator.GetHexString(TokenLength, lowercase: true)
        );
    }

    private static void RequireUnused(string folder)
    {
        string[] parts = [AuthorityFolder, Silo, Client];
        if (parts.Select(part => Path.Combine(folder, part)).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new InputException(
                new Location(existing),
                "Certificates exist here already.",
                "Name a new folder. Replacing these would lock out whoever uses them."
            );
        }
    }

    private static X509Extension AlternativeNames(string[] hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (string host in hosts.Distinct())
        {
            if (IPAddress.TryParse(host, out var address))
                names.AddIpAddress(address);
            else
                names.AddDnsName(RequireDnsName(host));
        }

        return names.Build();
    }

    private static string RequireDnsName(string host)
    {
        string withoutWildcard = host.StartsWith("*.", StringComparison.Ordinal) ? host[2..] : host;
        if (Uri.CheckHostName(withoutWildcard) == UriHostNameType.Dns)
            return host;

        throw new InputException(
            new Location("--host"),
            $"\"{host}\" is not a host name or an address.",
            "Write it as silo1.example.org."
        );
    }

    /// <summary>Fills a role's folder. Its certificate lasts as long as the authority's.</summary>
    private static void Issue(
        X509Certificate2 authority,
        string parent,
        string role,
        OidCollection uses,
        X509Extension? hostNames
    )
    {
        using var key = NewKey();
        var request = Request($"WaterSim {role}", key, isAuthority: false);
        var issuer = X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
            authority,
            includeKeyIdentifier: true,
            includeIssuerAndSerial: false
        );
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(uses, critical: false));
        request.CertificateExtensions.Add(issuer);
        if (hostNames is not null)
            request.CertificateExtensions.Add(hostNames);

        byte[] serialNumber = RandomNumberGenerator.GetBytes(SerialNumberBytes);
        using var certificate = request.Create(authority, authority.NotBefore, authority.NotAfter, serialNumber);
        string folder = Path.Combine(parent, role);
        Save(folder, role, certificate, key);
        File.WriteAllText(Path.Combine(folder, $"{Authority}.crt"), authority.ExportCertificatePem() + "\n");
    }

    private static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);

    private static CertificateRequest Request(string name, ECDsa key, bool isAuthority)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var usage = isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature;
        var extensions = request.CertificateExtensions;
        extensions.Add(
            new X509BasicConstraintsExtension(isAuthority, hasPathLengthConstraint: isAuthority, 0, critical: true)
        );
        extensions.Add(new X509KeyUsageExtension(usage, critical: true));
        extensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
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
